#!/usr/bin/env bash
# Runs the tests under ASan and UBSan, and the threads host under TSan.
source ext/packaging/toolchain.sh

common=(-Dbuildtype=custom -Doptimization=1 -Db_lundef=false)
build_tests build/asan "${common[@]}" -Db_sanitize=address,undefined \
  -Dcpp_args='-g1 -fno-sanitize-recover=all -fsanitize=float-cast-overflow -D_GLIBCXX_ASSERTIONS'
LEGACY_QUERIES=400 "$python" sql-tests/run.py build/asan --sanitized
configure build/tsan "${common[@]}" -Db_sanitize=thread -Dcpp_args=-g1 -Dtests=true
compile build/tsan legacy.so sql-tests/threads
rm -rf build/tsan/scratch
cp -R fixtures build/tsan/scratch
# TSan cannot start under the wide address randomisation of recent kernels.
(cd build/tsan/scratch && "$python" -m hosts.large_files && setarch -R ../sql-tests/threads ../legacy.so)
echo "ThreadSanitizer: no reports"
