#!/usr/bin/env bash
# Installs the product in each way that users do, outside the checkout, and queries a file with it.
# ./dev packages builds what this needs and starts it.
set -euo pipefail
project=$PWD
here=$project/sql-tests/packaging
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cp -r fixtures/shop "$scratch"
cd "$scratch"
unset PYTHONPATH
export PIP_NO_INDEX=1 PIP_ROOT_USER_ACTION=ignore PIP_DISABLE_PIP_VERSION_CHECK=1
question='SELECT name FROM customers WHERE id = 4'
query="CREATE VIRTUAL TABLE t USING dbf('shop/customers.dbf'); SELECT name FROM t WHERE id = 4"

# expect WAY COMMAND...
expect() {
  local answer
  answer=$("${@:2}")
  [[ $answer == 'Señor Taco' ]] || { echo "$1 gave: $answer" >&2; exit 1; }
  echo "$1: works"
}

last_line() { "$@" | tr -d '\r' | tail -n 1; }

# The manual's example in that language, run where it expects to be.
example() { sed -n "/^\`\`\`$1\$/,/^\`\`\`\$/{/^\`/!p}" "$project/docs/recipes.md"; }

"$PYTHON" -m pip wheel -q --no-build-isolation -w wheels "$project"
"$PYTHON" -m pip install -q --target from_wheel wheels/*.whl
PYTHONPATH=from_wheel expect 'the wheel' "$PYTHON" "$here/python_user.py"
"$PYTHON" -m pip install -q --no-build-isolation --target from_git "git+file://$project"
PYTHONPATH=from_git expect 'the git URL' "$PYTHON" "$here/python_user.py"

mkdir fixtures build
cp -r "$project/fixtures/shop" fixtures
cp "$project/build/legacy.so" build
PYTHONPATH=from_wheel expect 'the Python recipes' last_line "$PYTHON" -c "$(example python)"
example r >recipe.R
expect 'the R recipe' Rscript recipe.R

(cd "$project/dist" && sha256sum --quiet -c checksums.txt)
"$PYTHON" -c 'import json, os, sys
os.chdir(sys.argv[1])
sys.exit(not all(map(os.path.exists, json.load(open("sqlpkg.json"))["assets"]["files"].values())))' "$project/dist"
tar -xzf "$project"/dist/*-linux-*.tar.gz
expect 'the Linux archive' sqlite3 :memory: '.load ./legacy' "$query"
expect 'its command' last_line ./sqlite-legacy query fixtures/shop "$question"
unzip -qo "$project"/dist/*-windows-x86_64.zip
cp "$project/sql-tests/scripts/dbf_values.test" .
wine "$project/build/windows-x86_64/sql-tests/runner.exe" legacy.dll "$project/fixtures" dbf_values.test | cat
cp -r fixtures/shop 'Магазин 店'
wine sqlite-legacy.exe convert 'Магазин 店' 'Вывод 出.sqlite' 2>&1 | cat
expect 'the Windows command' sqlite3 'Вывод 出.sqlite' "$question"
for ending in .xlsx .sql /; do
  wine sqlite-legacy.exe convert 'Магазин 店' "Вывод 出$ending" 2>&1 | cat
done
expect 'its CSV' last_line cut -d, -f2 <(grep '^4,' 'Вывод 出/customers.csv')
rm legacy.so

meson install -C "$project/build" --quiet --destdir "$scratch/root"
folder=$(dirname "$(find root -name legacy.so)")
ld.so --help | grep -q "^ *${folder#root} (system search path)"
LD_LIBRARY_PATH=$folder expect 'meson install' sqlite3 :memory: '.load legacy' "$query"
expect 'the installed command' last_line root/usr/bin/sqlite-legacy query fixtures/shop "$question"
grep -q '^.TH SQLITE-LEGACY' root/usr/share/man/man1/sqlite-legacy.1
cc "$here/application.c" -Iroot/usr/include -L"$folder" -lsqlite_legacy -lsqlite3 -lz -lstdc++ -lm -o application
expect 'the static library' ./application "$query"
