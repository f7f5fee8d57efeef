#!/usr/bin/env bash
# Runs the SQL tests and the random queries on the oldest and the newest SQLite.
source ext/packaging/toolchain.sh

# Those that do not compare times: SQLite 3.37 leaves joins on text slow.
shared_checks=(left_join_on_clause chdir_switches_file pattern_literal_case overridden_nocase
  overridden_like_glob in_with_own_collation odd_cells listing_or_loses_rows listing_loses_host_commits
  shared_cache_wrong_columns two_sqlites fork_keeps_reader_mark faulthandler_enabled_later
  union_runs_out_of_descriptors)

build_tests build
for package in "$oldest_sqlite" "$newest_sqlite"; do
  folder=$(fetch_sqlite "$package")
  [[ -f $folder/libsqlite3.so.0 ]] ||
    cc -O1 -w -shared -fPIC -DSQLITE_ENABLE_DESERIALIZE "$folder/sqlite3.c" -o "$folder/libsqlite3.so.0"
  LD_LIBRARY_PATH=$folder build/sql-tests/runner build/legacy.so fixtures sql-tests/scripts/*.test
  LD_LIBRARY_PATH=$folder "$python" -m unittest scenarios.test_same_answers scenarios.test_right_rows \
    scenarios.test_harm_to_hosts scenarios.test_writing.RandomTransactions
  if [[ -f ../shared/checks/reading.py ]]; then
    LD_LIBRARY_PATH=$folder OTHER_SQLITE=$(cc -print-file-name=libsqlite3.so) \
      "$python" ../shared/checks/reading.py build/legacy.so "${shared_checks[@]}"
  fi
done
