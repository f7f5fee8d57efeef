#!/usr/bin/env bash
# Builds for Windows, and runs the SQL tests on the 64-bit DLL under wine.
source ext/packaging/cross.sh

cpus=(x86_64)
[[ ${targets[*]} != *windows-i686* ]] || cpus+=(i686)
build_each "${cpus[@]/#/windows-}"
for cpu in "${cpus[@]}"; do
  if "$cpu-w64-mingw32-objdump" -p "build/windows-$cpu"/{legacy.dll,sqlite-legacy.exe} | grep 'DLL Name' |
    grep -viE 'kernel32|msvcrt|advapi32|shell32'; then
    echo "the $cpu build needs a DLL that Windows does not have" >&2
    exit 1
  fi
done
need wine wine64: sqlite3
folder=build/windows-x86_64
compile "$folder" sql-tests/runner.exe
export WINEPREFIX=$PWD/build/wine WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml=' LC_ALL=C.UTF-8
for flag in '' --no-mmap; do
  wine "$folder/sql-tests/runner.exe" $flag "$folder/legacy.dll" fixtures sql-tests/scripts/*.test 2>&1 | cat
done

# Wine shows dosdevices/unc/SERVER/SHARE as a network share.
share=$WINEPREFIX/dosdevices/unc/server/share
rm -rf "$share"
mkdir -p "$share"
cp -r fixtures/shop fixtures/monthly "$share"
for top in '\\server\share' //server/share; do
  wine "$folder/sqlite-legacy.exe" convert --force "$top\\shop" "$top\\monthly\\RD*.dbc" "$top\\out.sqlite" 2>&1 | cat
  wine "$folder/sqlite-legacy.exe" query "$top\\shop\\customers.dbf" -o mode=rw "UPDATE customers SET name = name || 'x'" 2>&1 | cat
  [[ $(sqlite3 "$share/out.sqlite" 'SELECT count(*) > 0 FROM customers, orders, RD') == 1 ]]
  rm "$share/out.sqlite"
done
