#!/usr/bin/env bash
# Makes build/legacy.so and build/sqlite-legacy.
source ext/packaging/toolchain.sh

build_with_command
