#!/usr/bin/env bash
# Runs the benchmark.
source ext/packaging/toolchain.sh

need libsqlite3-mod-spatialite: gdal-bin:ogr2ogr pgdbf time: pxlib-dev:
build_tests build
"$python" -m bench build/legacy.so "$@"
