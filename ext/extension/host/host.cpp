#include "ext/extension/host/host.h"

#include <mutex>

#include "ext/extension/host/sqlite_error.h"

namespace legacy::ext {
namespace {

// How SQLite's table of routines goes on after its last entry of 3.37. Only ever appended to.
struct NewerRoutines {
  void* error_offset;
  int (*vtab_rhs_value)(sqlite3_index_info*, int, sqlite3_value**);
  void* vtab_distinct;
  int (*vtab_in)(sqlite3_index_info*, int, int);
  int (*vtab_in_first)(sqlite3_value*, sqlite3_value**);
  int (*vtab_in_next)(sqlite3_value*, sqlite3_value**);
  void* deserialize;
  void* serialize;
  void* db_name;
  void* value_encoding;
  int (*is_interrupted)(sqlite3*);
};

int host_version = 0;

const NewerRoutines& newer() {
  return *reinterpret_cast<const NewerRoutines*>(&sqlite3_api->autovacuum_pages + 1);
}

}  // namespace

const sqlite3_api_routines* sqlite3_api = nullptr;

// Writes only on the first load, since connections on other threads may be reading.
std::shared_ptr<void> adopt_host(const sqlite3_api_routines* api) {
  static std::mutex mutex;
  static size_t users = 0;
  struct User {
    ~User() {
      const std::lock_guard lock(mutex);
      users -= counted ? 1 : 0;
    }
    bool counted = false;
  };
  const auto user = std::make_shared<User>();
  const std::lock_guard lock(mutex);
  if (sqlite3_api != api) {
    if (users > 0) {
      return nullptr;
    }
    sqlite3_api = api;
    host_version = sqlite3_libversion_number();
  }
  ++users;
  user->counted = true;
  return user;
}

bool host_keeps_on_clauses_apart() { return host_version >= 3'051'000; }

bool host_explains_constraints() { return host_version >= 3'038'000; }

bool host_guards_against_triggers() { return host_version >= 3'040'000; }

bool is_in_list(sqlite3_index_info* info, int constraint) {
  return newer().vtab_in(info, constraint, -1) != 0;
}

void take_whole_in_list(sqlite3_index_info* info, int constraint) {
  newer().vtab_in(info, constraint, 1);
}

sqlite3_value* constant_of(sqlite3_index_info* info, int constraint) {
  sqlite3_value* value = nullptr;
  return newer().vtab_rhs_value(info, constraint, &value) == SQLITE_OK ? value : nullptr;
}

sqlite3_value* in_list_value(sqlite3_value* list, bool first) {
  sqlite3_value* value = nullptr;
  const int code = (first ? newer().vtab_in_first : newer().vtab_in_next)(list, &value);
  if (code != SQLITE_OK && code != SQLITE_DONE) {
    throw SqliteError(code, "cannot read the values of IN");
  }
  return code == SQLITE_OK ? value : nullptr;
}

// Before 3.41 only the parser tells. A blank reaches neither an authorizer nor a trace.
bool is_interrupted(sqlite3* db) {
  if (host_version >= 3'041'000) {
    return newer().is_interrupted(db) != 0;
  }
  sqlite3_stmt* none = nullptr;
  return sqlite3_prepare_v2(db, " ", -1, &none, nullptr) == SQLITE_INTERRUPT;
}

}  // namespace legacy::ext
