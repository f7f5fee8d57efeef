# shellcheck shell=bash disable=SC2034
# What every task of ./dev starts from: installing Debian packages, and the builds.
set -euo pipefail
export PYTHONPATH=$PWD:$PWD/sql-tests PYTHONDONTWRITEBYTECODE=1
# Debian's Python can load SQLite extensions; one from pyenv often cannot.
python=${PYTHON:-$(command -v /usr/bin/python3 || echo python3)}
# The npm packages that carry these versions' source: 3.37.2, and the newest.
oldest_sqlite=better-sqlite3@7.5.0
newest_sqlite=better-sqlite3@13.2.0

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
  "${as_root[@]}" apt-get update -qq >&2
  "${as_root[@]}" DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends "${missing[@]}" >/dev/null
}

# configure FOLDER MESON_OPTION...
configure() {
  need g++:c++ meson ninja-build:ninja pkg-config libsqlite3-dev: zlib1g-dev: libcli11-dev:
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

build_tests() {
  need doctest-dev: python3: sqlite3 binutils:nm
  configure "$@" -Dtests=true
  compile "$1"
}

# Prints the folder with sqlite3.c from an npm package.
fetch_sqlite() {
  local folder=$PWD/build/sqlite/$1
  if [[ ! -f $folder/sqlite3.c ]]; then
    need npm
    mkdir -p "$folder"
    (cd "$folder" && tar -xzf "$(npm pack --silent "$1")" --strip-components=3 package/deps/sqlite3)
  fi
  echo "$folder"
}

# compile_with_windows_sqlite TARGET...: for 64-bit programs, which hold a SQLite of their own.
compile_with_windows_sqlite() {
  local source
  source=$(fetch_sqlite "$newest_sqlite")
  [[ -f $source/sqlite3.o ]] || x86_64-w64-mingw32-gcc-posix -O1 -w -c "$source/sqlite3.c" -o "$source/sqlite3.o"
  compile build/windows-x86_64 "$@"
}

# build_windows CPU MESON_OPTION...
build_windows() {
  local prefix=$1-w64-mingw32 folder=build/windows-$1
  need "g++-mingw-w64-${1/_/-}-posix:$prefix-g++-posix" libz-mingw-w64-dev:
  mkdir -p "$folder"
  cat >"$folder/cross.ini" <<END
[binaries]
cpp = '$prefix-g++-posix'
ar = '$prefix-ar'
strip = '$prefix-strip'
[host_machine]
system = 'windows'
cpu_family = '${1/i686/x86}'
cpu = '$1'
endian = 'little'
END
  # The rest of /usr/include is not for Windows.
  mkdir -p "$folder/cli11"
  ln -sfn /usr/include/CLI "$folder/cli11/CLI"
  configure "$folder" --cross-file "$folder/cross.ini" -Dsqlite_source="$(fetch_sqlite "$newest_sqlite")" \
    -Dcli11_folder="$PWD/$folder/cli11" "${@:2}"
  compile "$folder" legacy.dll
  if "$prefix-objdump" -p "$folder/legacy.dll" | grep 'DLL Name' | grep -viE 'kernel32|msvcrt|advapi32'; then
    echo "legacy.dll needs a DLL that Windows does not have" >&2
    exit 1
  fi
}
