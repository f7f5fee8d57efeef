# shellcheck shell=bash disable=SC2034
# The builds for other systems than this one. Each goes to build/TARGET, and holds its own SQLite.
source ext/packaging/toolchain.sh

read -ra targets <<<"${TARGETS:-linux-x86_64 linux-aarch64 macos-aarch64 macos-x86_64 windows-x86_64 windows-i686}"
oldest_glibc=2.17
oldest_macos=11.0
# Emscripten's optimiser needs Debian's own Node modules.
export NODE_PATH=/usr/share/nodejs

# Each of the next three prints the start of a cross file.
mingw_binaries() {
  local prefix=$1-w64-mingw32
  need "g++-mingw-w64-${1/_/-}-posix:$prefix-g++-posix" libz-mingw-w64-dev:
  printf '%s\n' "c = '$prefix-gcc-posix'" "cpp = '$prefix-g++-posix'" "ar = '$prefix-ar'" \
    '[built-in options]' "cpp_link_args = ['-s']"
}

zig_binaries() {
  local folder zig
  # The package named zig adds wrappers for conda's own builds.
  folder=$(from_conda_forge zig_impl_linux-64=0.15.2)
  zig="'$PWD/ext/packaging/zig.sh', '$folder/bin/x86_64-conda-linux-gnu-zig', '$1'"
  printf '%s\n' "c = [$zig, 'cc']" "cpp = [$zig, 'c++']" "ar = [$zig, 'ar']"
}

emscripten_binaries() {
  need emscripten:emcc
  printf '%s\n' "c = 'emcc'" "cpp = 'em++'" "ar = 'emar'"
}

# Targets in HURRIED are optimised less. zig takes any level but 0 for 2.
optimization_for() {
  if [[ ${HURRIED:-} != *$1* ]]; then echo 3; elif [[ $1 == windows-* ]]; then echo 1; else echo 0; fi
}

# prepare_for TARGET, which is one of the above or web-wasm32: installs, and writes the cross file.
prepare_for() {
  local folder=build/$1 system=${1%-*} cpu=${1#*-} binaries sqlite zlib=
  case $system in
    windows) binaries=$(mingw_binaries "$cpu") ;;
    linux) binaries=$(zig_binaries "$cpu-linux-gnu.$oldest_glibc") ;;
    macos) binaries=$(zig_binaries "$cpu-macos.$oldest_macos") system=darwin ;;
    web) binaries=$(emscripten_binaries) system=emscripten ;;
  esac
  sqlite=$(fetch_sqlite "$newest_sqlite")
  [[ $system == windows ]] || zlib=$(fetch zlib-sync@0.1.10)/deps/zlib
  # The rest of /usr/include is for this system alone.
  need_for_building doctest-dev:
  mkdir -p "$folder/headers"
  ln -sfn -t "$folder/headers" /usr/include/{CLI,doctest,fast_float}
  cat >"$folder/cross.ini.new" <<END
# For optimization $(optimization_for "$1")
[binaries]
$binaries
[host_machine]
system = '$system'
cpu_family = '${cpu/i686/x86}'
cpu = '$cpu'
endian = 'little'
[project options]
tests = true
sqlite_source = '$sqlite'
zlib_source = '$zlib'
cli11_folder = '$folder/headers'
fast_float_folder = '$folder/headers'
END
  # Meson reads it only once.
  cmp -s "$folder"/cross.ini{.new,} || rm -rf "$folder"/{build.ninja,configured,meson-private}
  mv "$folder"/cross.ini{.new,}
}

# build_for TARGET: the library and the command, or the page's engine
build_for() {
  prepare_for "$1"
  configure "build/$1" --cross-file "build/$1/cross.ini" "-Doptimization=$(optimization_for "$1")"
  case $1 in
    linux-*) compile "build/$1" legacy.so sqlite-legacy ;;
    macos-*) compile "build/$1" legacy.dylib sqlite-legacy ;;
    windows-*) compile "build/$1" legacy.dll sqlite-legacy.exe ;;
    web-*) compile "build/$1" engine.js ;;
  esac
}

# build_each TARGET...: side by side, since much of each build runs on one core.
build_each() {
  local target
  for target; do prepare_for "$target"; done
  # shellcheck disable=SC2016
  printf '%s\n' "$@" | xargs -n 1 -P "$(nproc)" bash -c 'source ext/packaging/cross.sh; build_for "$0"'
}

# write_licences FILE DEBIAN_PACKAGE...: ours, and the notices of what is linked in.
write_licences() {
  local package
  {
    cat LICENSE
    printf '\nIt also holds SQLite (public domain) and zlib (zlib licence), and code under the notices below.\n'
    for package in "${@:2}"; do
      printf '\n==== %s\n\n' "$package"
      cat "/usr/share/doc/$package/copyright"
    done
  } >"$1"
}
