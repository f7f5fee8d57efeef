#!/usr/bin/env bash
# Runs the benchmark.
source ext/packaging/cross.sh

need libsqlite3-mod-spatialite: gdal-bin:ogr2ogr pgdbf time: pxlib-dev:
build_tests build
if [[ $* != *--only* || $* == *packages* ]]; then
  need chromium
  need_node_tools
  build_for linux-x86_64
  ./dev web
fi
if [[ $* != *--only* || $* == *analysts* ]]; then
  ANALYSTS_TOOLS=$(analysts_tools)
  export ANALYSTS_TOOLS
fi
"$python" -m bench build/legacy.so "$@"
if [[ $* != *--only* && -d ../shared/checks ]]; then
  "$python" ../shared/checks/random_joins.py build/legacy.so 1
  "$python" ../shared/checks/random_joins.py build/legacy.so 4
  "$python" ../shared/checks/strain.py build/legacy.so
fi
