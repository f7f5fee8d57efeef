#pragma once

#include "ext/extension/host/host.h"

// A stored table whose file cannot be opened has no columns to declare. If xConnect fails, the user
// gets the cause and the next statement tries again, but DROP TABLE fails too. If it declares a
// stand-in, SQLite keeps that until it reads the schema again. These help to get the best of both.
namespace legacy::ext {

// For xConnect: true if a SELECT asks for the table, rather than a PRAGMA, DROP or other change.
bool is_preparing_select(sqlite3* db);

enum class Reconnection : uint8_t {
  impossible,      // it could harm another statement or a transaction
  next_statement,  // the running one may have given rows already
  on_retry,        // SQLITE_SCHEMA will make SQLite prepare it again
};

// False if that could harm another statement or a transaction.
bool may_reconnect_tables(sqlite3* db);
// Makes SQLite forget the columns of all tables. The one running statement can then open no more
// cursors, so xOpen must fail.
Reconnection reconnect_tables(sqlite3* db);

}  // namespace legacy::ext
