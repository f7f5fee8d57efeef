#!/usr/bin/env bash
# Installs the product in each way that users do, outside the checkout, and queries a file with it.
# ./dev packages builds what this needs and starts it.
set -euo pipefail
project=$PWD
here=$project/sql-tests/packaging
dist=$project/dist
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

# The line of docs/install.md that starts so, run in a folder that has dist/.
install_as_printed() {
  local line
  line=$(grep "^$1" "$project/docs/install.md")
  ln -sfn "$dist" dist
  bash -c "$line" >/dev/null
}

# try_environment FOLDER
try_environment() {
  expect "$1" "$1/bin/python" "$here/python_user.py"
  PATH=$PWD/$1/bin:$PATH expect "$1: its command" last_line sqlite-legacy query shop/customers.dbf "$question"
}

# install_with_pip FOLDER PIP_ARGUMENT...: into a virtual environment that sees Debian's pandas
install_with_pip() {
  "$PYTHON" -m venv --without-pip --system-site-packages "$1"
  "$1/bin/python" -m pip install -q "${@:2}"
  try_environment "$1"
}

"$PYTHON" -m venv --system-site-packages wheel
PATH=$PWD/wheel/bin:$PATH PIP_ONLY_BINARY=:all: install_as_printed 'pip install'
try_environment wheel
# Building without optimisation takes half as long.
from_source=(--no-build-isolation --config-settings=setup-args=-Doptimization=0)
install_with_pip sdist "${from_source[@]}" "$dist"/sqlite_legacy-*.tar.gz
install_with_pip git-url "${from_source[@]}" "git+file://$project"

platforms=(manylinux_2_17_aarch64 win_amd64 macosx_14_0_arm64)
[[ ${TARGETS:-windows-i686} != *windows-i686* ]] || platforms+=(win32)
for platform in "${platforms[@]}"; do
  "$PYTHON" -m pip install -q --platform "$platform" --only-binary :all: --target "$platform" \
    --find-links "$dist" sqlite-legacy
done
arm=$here/on_arm.sh
PYTHONPATH=manylinux_2_17_aarch64 expect 'the aarch64 wheel' "$arm" "$project/build/arm-system/usr/bin/python3" -c "
import sqlite_legacy
print(*sqlite_legacy.connect('shop/customers.dbf').execute('$question').fetchone())"
expect 'its command' last_line "$arm" manylinux_2_17_aarch64/bin/sqlite-legacy query shop/customers.dbf "$question"
expect "the Windows wheel's command" last_line wine win_amd64/bin/sqlite-legacy.exe query shop/customers.dbf "$question"

mkdir node
cp "$here"/node_user.mjs node
(
  cd node
  export PATH=$NODE_22:$PATH
  echo '{}' >package.json
  npm_config_offline=true install_as_printed 'npm install'
  ln -s "$project"/node_modules/{better-sqlite3,@types} node_modules
  expect 'the npm package' node --no-warnings node_user.mjs ../shop/customers.dbf
  "$project/node_modules/.bin/tsc" --noEmit --allowJs --checkJs --strict --skipLibCheck --module nodenext \
    --noImplicitAny false node_user.mjs
  expect 'its command' last_line npx --offline sqlite-legacy query ../shop/customers.dbf "$question"
  npx --offline sqlite-legacy nonsense 2>/dev/null && exit 1
  (($? == 2))
)

mkdir fixtures build
cp -r "$project/fixtures/shop" fixtures
cp "$project/build/legacy.so" build
expect 'the Python recipes' last_line wheel/bin/python -c "$(example python)"
example r >recipe.R
expect 'the R recipe' Rscript recipe.R

(cd "$dist" && sha256sum --quiet -c checksums.txt)
"$PYTHON" -c 'import json, os, sys
os.chdir(sys.argv[1])
sys.exit(not all(map(os.path.exists, json.load(open("sqlpkg.json"))["assets"]["files"].values())))' "$dist"
tar -xzf "$dist"/*-linux-aarch64.tar.gz
expect 'the aarch64 archive' "$arm" "$project/build/arm-system/usr/bin/sqlite3" :memory: '.load ./legacy' "$query"
expect 'its command' last_line "$arm" ./sqlite-legacy query fixtures/shop "$question"
tar -xzf "$dist"/*-linux-x86_64.tar.gz
expect 'the Linux archive' sqlite3 :memory: '.load ./legacy' "$query"
expect 'its command' last_line ./sqlite-legacy query fixtures/shop "$question"
unzip -qo "$dist"/*-windows-x86_64.zip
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
