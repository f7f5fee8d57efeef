#!/usr/bin/env bash
# Runs the tests.
source ext/packaging/toolchain.sh

[[ -z ${CI:-} ]] || need python3-dbfread: gdal-bin:ogr2ogr fp-compiler:fpc fp-units-db: fp-units-fcl: strace \
  libdbd-xbase-perl: postgresql: python3-openpyxl:
build_tests build
"$python" sql-tests/run.py build "$@"
