#!/usr/bin/env bash
# Fuzzes each parser.
source ext/packaging/toolchain.sh

seconds=${1:-300}
fuzz_targets=(dbf memo container datasus journal cdx ntx expression dbisam password fdb palmdb paradox zip options
  tags dbisam_index paradox_index paradox_checks csv)
(($# < 2)) || fuzz_targets=("${@:2}")
need clang:clang++ libclang-rt-dev: doctest-dev:
CXX=clang++ configure build/fuzz -Dtests=true -Dfuzzers=true -Dbuildtype=custom -Doptimization=1 \
  -Db_sanitize=address,undefined -Db_lundef=false \
  -Dcpp_args='-gline-tables-only -fsanitize=fuzzer-no-link -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS'
compile build/fuzz sql-tests/fuzz
"$python" sql-tests/fuzz/seeds.py build/fuzz/inputs
extent=-max_total_time=$seconds
((seconds)) || extent="-seed=1 -runs=600"
# The targets write and sync small files, which is far quicker in memory.
[[ ! -w /dev/shm ]] || export TMPDIR=/dev/shm
# Leaks are looked for once, at exit: looking after each input takes most of the time.
# shellcheck disable=SC2016
printf '%s\n' "${fuzz_targets[@]}" | xargs -P "$(nproc)" -I{} sh -c '
  log=build/fuzz/$0.log
  setarch -R build/fuzz/sql-tests/fuzz --target="$0" $1 -timeout=20 -max_len=24000 -entropic=0 -detect_leaks=0 \
    -artifact_prefix="$PWD/build/fuzz/$0-" "$PWD/build/fuzz/inputs/$0" 2>"$log" || { tail -n 40 "$log"; exit 1; }
  echo "$0: $(tail -n 1 "$log")"' {} "$extent"
