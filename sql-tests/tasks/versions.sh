#!/usr/bin/env bash
# Runs the SQL tests and the random queries on many builds of SQLite, and drives Datasette.
# Arguments choose among the hosts below.
source ext/packaging/toolchain.sh

# The last release of each minor version that conda-forge has. The one with a build name has ICU,
# as some of the others may.
hosts=(debug recommended oldest newest sqlite={3.37.1,3.38.5}
  libsqlite={3.39.4,3.40.0,3.42.0,3.43.2,3.44.2,3.45.3,3.46.1,3.47.2,3.48.0,3.49.2,3.50.4,3.51.2}
  libsqlite={3.52.0,3.53.4,3.53.4=hf4e2dac_0,3.54.1} shell=3.52.0 shell=3.53.4 datasette)
recommended_options=(-DSQLITE_{DQS,THREADSAFE,DEFAULT_MEMSTATUS,MAX_EXPR_DEPTH}'=0'
  -DSQLITE_{DEFAULT_WAL_SYNCHRONOUS,STRICT_SUBTYPE}'=1' -DSQLITE_{LIKE_DOESNT_MATCH_BLOBS,USE_ALLOCA}
  -DSQLITE_OMIT_{DECLTYPE,DEPRECATED,PROGRESS_CALLBACK,SHARED_CACHE,AUTOINIT})
# Those that do not compare times: SQLite 3.37 leaves joins on text slow.
shared_checks=(left_join_on_clause chdir_switches_file pattern_literal_case overridden_nocase
  overridden_like_glob in_with_own_collation odd_cells listing_or_loses_rows listing_loses_host_commits
  shared_cache_wrong_columns two_sqlites fork_keeps_reader_mark faulthandler_enabled_later
  union_runs_out_of_descriptors)

# from_source NAME PACKAGE CC_ARGUMENT...: prints the folder of the library.
from_source() {
  local folder=$PWD/build/hosts/$1 source
  source=$(fetch_sqlite "$2")
  if [[ ! -f $folder/libsqlite3.so.0 ]]; then
    mkdir -p "$folder"
    cc -O1 -w -shared -fPIC -DSQLITE_ENABLE_DESERIALIZE "${@:3}" "$source/sqlite3.c" -o "$folder/new"
    mv "$folder/new" "$folder/libsqlite3.so.0"
  fi
  echo "$folder"
}

folder_of() {
  case $1 in
    oldest) from_source "$1" "$oldest_sqlite" ;;
    newest) from_source "$1" "$newest_sqlite" ;;
    debug) from_source "$1" "$newest_sqlite" -DSQLITE_DEBUG -DSQLITE_ENABLE_API_ARMOR ;;
    recommended) from_source "$1" "$newest_sqlite" "${recommended_options[@]}" sql-tests/hosts/omitted.c ;;
    shell=*) echo "$(from_conda_forge "sqlite=${1#*=}")/bin" ;;
    datasette) echo "$(from_conda_forge datasette=0.65.2 libsqlite=3.53.4)/bin" ;;
    *) echo "$(from_conda_forge "$1")/lib" ;;
  esac
}

test_library() {
  local scenarios=(scenarios.test_{same_answers,right_rows,loading,rowids})
  [[ $1 == *=* ]] || scenarios+=(scenarios.test_{writing.RandomTransactions,cliffs.Plans,cliffs.Interrupts})
  [[ $1 != *est ]] || scenarios+=(scenarios.test_harm_to_hosts)
  build/sql-tests/runner build/legacy.so fixtures sql-tests/scripts/*.test | tee /dev/stderr |
    grep -F "SQLite-$([[ $1 != *=* ]] || cut -d= -f2 <<<"$1")" >/dev/null
  # Each host gets other queries, the same ones every time.
  LEGACY_SEED=$(cksum <<<"$1" | cut -c-5) LEGACY_QUERIES=400 "$python" -m unittest "${scenarios[@]}"
  if [[ $1 == *est && -f ../shared/checks/reading.py ]]; then
    OTHER_SQLITE=$(cc -print-file-name=libsqlite3.so) \
      "$python" ../shared/checks/reading.py build/legacy.so "${shared_checks[@]}"
  fi
}

test_host() {
  local folder
  folder=$(folder_of "$1")
  case $1 in
    shell=*) PATH=$folder:$PATH "$python" -m unittest scenarios.test_project -k sql_examples ;;
    datasette) DATASETTE=$folder/datasette "$python" -m unittest scenarios.in_datasette ;;
    *) LD_LIBRARY_PATH=$folder test_library "$1" ;;
  esac
}

if [[ ${1:-} == --one ]]; then
  test_host "$2"
  exit
fi
(($# == 0)) || hosts=("$@")
build_tests build
# Downloads go one at a time, and the tests side by side.
fetch "$newest_sqlite" >/dev/null
for host in "${hosts[@]}"; do
  [[ $host != *=* && $host != datasette ]] || folder_of "$host" >/dev/null
done
# shellcheck disable=SC2016
printf '%s\n' "${hosts[@]}" | xargs -n 1 -P "$(nproc)" bash -c '
  log=$(sql-tests/tasks/versions.sh --one "$0" 2>&1) || { echo "$log"; echo "$0: FAILED"; exit 1; }
  echo "$0: passed in $SECONDS s"'
