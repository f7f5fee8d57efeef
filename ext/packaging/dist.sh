#!/usr/bin/env bash
# Makes the archives, wheels, npm packages and the page in dist/.
source ext/packaging/cross.sh

need git
build_each "${targets[@]}" web-wasm32
./dev web >/dev/null
for target in "${targets[@]}"; do
  notices=(libcli11-dev libfast-float-dev)
  [[ $target != windows-* ]] || notices+=(mingw-w64-common)
  write_licences "build/$target/LICENSE" "${notices[@]}"
done
"$python" ext/packaging/packages.py "$version" "$oldest_glibc" "$oldest_macos" "${targets[@]}"
ls dist
