#!/usr/bin/env bash
# Installs the product in each way that users do, and queries a file with it.
source ext/packaging/toolchain.sh

need git unzip sqlite3 python3-mesonpy: python3-pip: python3-venv: python3-dev: python3-pandas: patchelf \
  python3-sqlalchemy: r-cran-rsqlite:
need_node_tools
./dev dist
build_with_command
compile build
# These two also set up wine and the aarch64 system.
[[ -d build/wine ]] || ./dev windows
[[ -d build/arm-system ]] || ./dev portable
node_22=$(from_conda_forge nodejs=22)
export WINEPREFIX=$PWD/build/wine WINEDEBUG=-all LC_ALL=C.UTF-8
PYTHON=$python NODE_22=$node_22/bin sql-tests/packaging/try_each.sh
