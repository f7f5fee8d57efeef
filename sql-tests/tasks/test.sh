#!/usr/bin/env bash
# Runs the tests.
source ext/packaging/toolchain.sh

build_tests build
"$python" sql-tests/run.py build "$@"
