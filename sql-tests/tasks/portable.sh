#!/usr/bin/env bash
# Builds for any Linux, and runs the tests: on x86-64 here, and on aarch64 under qemu.
source ext/packaging/cross.sh

# Debian's Python and sqlite3 for aarch64, with all that they need. Nothing is installed.
unpack_arm_system() {
  local root=$PWD/build/arm-system package
  [[ ! -d $root ]] || return 0
  mkdir -p "$root.new"/apt/{lists,archives}/partial
  touch "$root.new/apt/status"
  local apt=(apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures=arm64 -o APT::Sandbox::User="$(id -un)"
    -o Debug::NoLocking=true -o Dir::State="$root.new/apt" -o Dir::Cache="$root.new/apt"
    -o Dir::State::status="$root.new/apt/status")
  "${apt[@]}" update
  "${apt[@]}" install --download-only --no-install-recommends python3 sqlite3
  for package in "$root.new"/apt/archives/*.deb; do dpkg-deb -x "$package" "$root.new"; done
  rm -r "$root.new/apt"
  mv "$root.new" "$root"
}

build_each linux-x86_64 linux-aarch64
need qemu-user:qemu-aarch64 binutils:readelf
for file in build/linux-{x86_64,aarch64}/{legacy.so,sqlite-legacy}; do
  newest=$(readelf -V "$file" | grep -o 'GLIBC_[0-9.]*' | sort -V | tail -n 1)
  if [[ $(printf '%s\n' "$newest" "GLIBC_$oldest_glibc" | sort -V | tail -n 1) != "GLIBC_$oldest_glibc" ]] ||
    readelf -d "$file" | grep NEEDED | grep -vE '\[(lib(c|m|dl|pthread)\.so|ld-linux)'; then
    echo "$file needs more than glibc $oldest_glibc" >&2
    exit 1
  fi
done

need_for_tests
compile build/linux-x86_64
LEGACY_QUERIES=400 "$python" sql-tests/run.py build/linux-x86_64

unpack_arm_system
folder=build/linux-aarch64
arm=sql-tests/packaging/on_arm.sh
compile "$folder" sql-tests/{runner,unit_tests}
"$arm" "$folder/sql-tests/unit_tests" --no-intro
for flag in '' --no-mmap; do
  "$arm" "$folder/sql-tests/runner" $flag "$folder/legacy.so" fixtures sql-tests/scripts/*.test
done
# Of the scenarios, most start other programs or take minutes under qemu.
printf 'scenarios.test_%s\n' text index_keys |
  LEGACY_BUILD=$folder xargs -n 1 -P "$(nproc)" "$arm" build/arm-system/usr/bin/python3 -m unittest
