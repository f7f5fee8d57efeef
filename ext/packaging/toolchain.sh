# shellcheck shell=bash disable=SC2034
# What every task of ./dev starts from: installing Debian packages, and the builds.
set -euo pipefail
shopt -s inherit_errexit 2>/dev/null || true
export PYTHONPATH=$PWD:$PWD/sql-tests PYTHONDONTWRITEBYTECODE=1
# Debian's Python can load SQLite extensions; one from pyenv often cannot.
python=${PYTHON:-$(command -v /usr/bin/python3 || echo python3)}
# The npm packages that carry these versions' source: 3.37.2, and the newest.
oldest_sqlite=better-sqlite3@7.5.0
newest_sqlite=better-sqlite3@13.2.0
version=$(sed -n "s/^  version: '\(.*\)',$/\1/p" meson.build)

# in_turn NAME COMMAND...: two tasks may run side by side, but only one at a time under each NAME.
in_turn() {
  mkdir -p build/locks
  if command -v flock >/dev/null; then flock --close "build/locks/$1" "${@:2}"; else "${@:2}"; fi
}

# Each argument is PACKAGE, which has a program of that name, or PACKAGE:PROGRAM, or PACKAGE:,
# for one that only dpkg can tell about.
need() {
  local item missing=()
  for item; do
    if [[ $item == *: ]]; then
      command -v dpkg >/dev/null || continue
      dpkg -s "${item%:}" 2>/dev/null | grep -q '^Status: install ok' && continue
    else
      command -v "${item#*:}" >/dev/null && continue
    fi
    missing+=("${item%%:*}")
  done
  ((${#missing[@]})) || return 0
  if ! command -v apt-get >/dev/null; then
    echo "Please install your system's equivalent of these Debian packages: ${missing[*]}" >&2
    exit 1
  fi
  echo "Installing ${missing[*]}" >&2
  local as_root=(env)
  ((EUID == 0)) || as_root=(sudo env)
  in_turn apt "${as_root[@]}" apt-get update -qq >&2
  in_turn apt "${as_root[@]}" DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends "${missing[@]}" >/dev/null
}

need_for_building() {
  need g++:c++ meson ninja-build:ninja pkg-config libsqlite3-dev: zlib1g-dev: libfast-float-dev: libcli11-dev: "$@"
}

# configure FOLDER MESON_OPTION...
configure() {
  need_for_building python3:
  local log again=()
  set -- "$@" ${CI:+-Dwerror=true}
  if [[ -f $1/build.ninja ]]; then
    grep -qsxF -- "$*" "$1/configured" && return
    again=(--reconfigure)
  fi
  log=$(meson setup "$@" "${again[@]}" 2>&1) || { echo "$log" >&2; exit 1; }
  echo "$*" >>"$1/configured"
}

# compile FOLDER [TARGET...]
compile() { (cd "$1" && ninja "${@:2}" >&2); }

build() {
  [[ -f build/build.ninja ]] || configure build
  compile build "legacy.$([[ $(uname) == Darwin ]] && echo dylib || echo so)"
}

build_with_command() {
  configure build
  build
  compile build sqlite-legacy
}

# Outside CI, the tests that need one of the other programs are skipped without it.
need_for_tests() {
  need doctest-dev: sqlite3 binutils:nm
  [[ -z ${CI:-} ]] || need python3-dbfread: gdal-bin:ogr2ogr fp-compiler:fpc fp-units-db: fp-units-fcl: strace \
    libdbd-xbase-perl: postgresql: python3-openpyxl: python3-pandas: libreoffice-calc:soffice p7zip-full:7z zip \
    mariadb-server: mariadb-client:mariadb python3-vobject: libpalm-pdb-perl:
}

build_tests() {
  need_for_tests
  configure "$@" -Dtests=true
  compile "$1"
}

# from_conda_forge PACKAGE=VERSION [ANOTHER...]: prints the folder where that program is installed, with its libraries.
from_conda_forge() {
  local folder=$PWD/build/conda-forge/${1//=/-}
  # Paths are written into what it installs, so the folder cannot be renamed when it is complete.
  if [[ ! -f $folder/complete ]]; then
    if ! command -v micromamba >/dev/null; then
      echo "Please install micromamba: this task needs conda-forge's $1" >&2
      exit 1
    fi
    echo "Installing $1" >&2
    rm -rf "$folder"
    in_turn conda micromamba create --yes --quiet --prefix "$folder" --override-channels --channel conda-forge "$@" >&2
    touch "$folder/complete"
  fi
  echo "$folder"
}

# Prints the folder of a Python with the programs that analysts read our outputs with.
analysts_tools() {
  from_conda_forge pyarrow=25 python-duckdb=1.5 polars=1.44 pandas pyogrio=0.13 libgdal-arrow-parquet
}

# fetch PACKAGE: prints the folder where that npm package is unpacked. Its hash must be in pinned.txt.
fetch() {
  local folder=$PWD/build/fetched/${1//\//-} archive
  if [[ ! -d $folder ]]; then
    need npm
    rm -rf "$folder.new"
    mkdir -p "$folder.new"
    archive=$folder.new/$(cd "$folder.new" && npm pack --silent "$1")
    if ! grep -qxF "$(sha256sum <"$archive" | cut -c-64)  $1" ext/packaging/pinned.txt; then
      echo "$1 is not what ext/packaging/pinned.txt says" >&2
      exit 1
    fi
    tar -xzf "$archive" -C "$folder.new" --strip-components=1
    rm "$archive"
    mv "$folder.new" "$folder"
  fi
  echo "$folder"
}

# Prints the folder with sqlite3.c from one of the two packages above.
fetch_sqlite() {
  local folder
  folder=$(fetch "$1")
  echo "$folder/deps/sqlite3"
}

# The page's layout library, the linters, the browser's driver, and better-sqlite3, which the npm package is tested with.
need_node_tools() {
  need npm
  in_turn npm bash -c '[[ node_modules/.package-lock.json -nt package-lock.json ]] || npm ci --silent --ignore-scripts' >&2
}
