#!/usr/bin/env bash
# Makes build/legacy.so.
source ext/packaging/toolchain.sh

build
