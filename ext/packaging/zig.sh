#!/usr/bin/env bash
# usage: zig.sh ZIG TARGET cc|c++|ar ARGUMENT...
# Makes zig a cross compiler that Debian's meson recognises.
set -euo pipefail
here=${BASH_SOURCE[0]%/*}
zig=$1 target=$2 tool=$3
export ZIG_GLOBAL_CACHE_DIR=$here/../../build/zig-cache
export ZIG_LOCAL_CACHE_DIR=$ZIG_GLOBAL_CACHE_DIR
shift 3
# conda-forge's zig takes a thin archive for a linker script.
[[ $tool != ar ]] || exec "$zig" ar "${1%T}" "${@:2}"

flags=(-target "$target" -g0 -fno-sanitize=undefined -Wno-nullability-completeness)
case " $* " in
  *' -Wl,--version '* | *' -Wl,-v '*)
    [[ $target == *-macos* ]] || exec echo 'LLD 20.1.8 (compatible with GNU linkers)'
    printf '%s\n' '@(#)PROGRAM:ld PROJECT:ld64-1' 'ld: unknown option: --version' >&2
    exit
    ;;
  ' -E -dM - ') set -- -x "${tool/cc/c}" "$@" ;;
  # For macOS, zig leaves an empty a.o where it is asked this.
  *' --version '*) cd "$here/../../build" ;;
  *' -c '* | *' -E '*) ;;
  # zig compiles its C++ library anew for each mode that it links in.
  *) flags+=(-O2 -s -L"$here/macos") ;;
esac
# zig's libraries do not run their destructors when they are unloaded, but at exit, which then crashes.
[[ $target != *-linux-* || " $* " != *' -shared '* ]] || flags+=('-Wl,-z,nodelete')
exec "$zig" "$tool" "${@/#-Wl,-force_load/-Wl,--whole-archive}" "${flags[@]}"
