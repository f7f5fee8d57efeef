#include "ext/extension/host/reconnecting.h"

#include "ext/extension/host/sqlite_error.h"
#include "ext/extension/host/statement.h"

namespace legacy::ext {

// The newest statement comes first, and gets its text only when it is complete. A SELECT looks its
// tables up after starting one and before naming its columns; a PRAGMA names its columns first; the
// others look first. `./dev versions` tests that on every SQLite.
bool is_preparing_select(sqlite3* db) {
  sqlite3_stmt* const newest = sqlite3_next_stmt(db, nullptr);
  return newest != nullptr && sqlite3_sql(newest) == nullptr && sqlite3_column_count(newest) == 0;
}

bool may_reconnect_tables(sqlite3* db) {
  return running_statements(db).size() == 1 && sqlite3_txn_state(db, nullptr) != SQLITE_TXN_WRITE;
}

Reconnection reconnect_tables(sqlite3* db) {
  const std::vector<sqlite3_stmt*> running = running_statements(db);
  if (!may_reconnect_tables(db)) {
    return Reconnection::impossible;
  }
  try {
    const bool was_writable = [db] {
      Statement setting(db, "PRAGMA writable_schema");
      return setting.step() && setting.column(0) == Value::of_integer(1);
    }();
    Statement(db, "PRAGMA writable_schema = RESET").step();
    if (was_writable) {
      Statement(db, "PRAGMA writable_schema = ON").step();
    }
  } catch (const SqliteError&) {
    return Reconnection::impossible;
  }
  // Steps are counted when a call returns.
  return sqlite3_stmt_status(running[0], SQLITE_STMTSTATUS_VM_STEP, 0) == 0
             ? Reconnection::on_retry
             : Reconnection::next_statement;
}

}  // namespace legacy::ext
