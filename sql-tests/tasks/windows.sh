#!/usr/bin/env bash
# Builds both DLLs, and runs the SQL tests on the 64-bit one under wine.
source ext/packaging/toolchain.sh

build_windows i686
build_windows x86_64 -Dtests=true
need wine wine64:
folder=build/windows-x86_64
compile_with_windows_sqlite sql-tests/runner.exe
export WINEPREFIX=$PWD/build/wine WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml=' LC_ALL=C.UTF-8
for flag in '' --no-mmap; do
  wine "$folder/sql-tests/runner.exe" $flag "$folder/legacy.dll" fixtures sql-tests/scripts/*.test 2>&1 | cat
done
