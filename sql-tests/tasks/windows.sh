#!/usr/bin/env bash
# Builds both DLLs, and runs the SQL tests on the 64-bit one under wine.
source ext/packaging/toolchain.sh

build_windows i686
build_windows x86_64 -Dtests=true
need wine wine64:
folder=build/windows-x86_64
source=$(fetch_sqlite "$newest_sqlite")
[[ -f $source/sqlite3.o ]] || x86_64-w64-mingw32-gcc-posix -O1 -w -c "$source/sqlite3.c" -o "$source/sqlite3.o"
compile "$folder" sql-tests/runner.exe
export WINEPREFIX=$PWD/build/wine WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml=' LC_ALL=C.UTF-8
for flag in '' --no-mmap; do
  wine "$folder/sql-tests/runner.exe" $flag "$folder/legacy.dll" fixtures sql-tests/scripts/*.test 2>&1 | cat
done
