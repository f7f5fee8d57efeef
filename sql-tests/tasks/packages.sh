#!/usr/bin/env bash
# Installs the product in each way that users do, and queries a file with it.
source ext/packaging/toolchain.sh

need git unzip sqlite3 python3-mesonpy: python3-pip: python3-dev: python3-pandas: patchelf \
  python3-sqlalchemy: r-cran-rsqlite:
./dev windows
./dev dist
export WINEPREFIX=$PWD/build/wine WINEDEBUG=-all LC_ALL=C.UTF-8
PYTHON=$python sql-tests/packaging/try_each.sh
