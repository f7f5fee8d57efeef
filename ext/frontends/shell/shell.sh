#!/usr/bin/env bash
# Opens sqlite3 with the extension loaded and the given paths attached.
source ext/packaging/toolchain.sh

need sqlite3
build
quote="'" commands=(-cmd ".load \"$PWD/build/legacy\"")
for path; do
  path=$quote${path//$quote/$quote$quote}$quote
  commands+=(-cmd "SELECT legacy_attach($path, 'recursive=yes') || ' attached from ' || $path"
    -cmd "SELECT 'Not attached: ' || error FROM legacy_tables($path, 'recursive=yes') WHERE error IS NOT NULL")
done
cd "$CALLER_FOLDER"
exec sqlite3 "${commands[@]}" -cmd '.mode table'
