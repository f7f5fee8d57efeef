#include "ext/extension/host/statement.h"

#include "decoders/base/ascii.h"
#include "ext/extension/host/sqlite_error.h"
#include "ext/extension/host/values.h"

namespace legacy::ext {
namespace {

std::string quoted(std::string_view text, char mark) {
  std::string result(1, mark);
  for (const char c : text) {
    result.append(c == mark ? 2 : 1, c);
  }
  return result + mark;
}

}  // namespace

void require_ok(sqlite3* db, int code) {
  if (code == SQLITE_NOMEM) {
    throw std::bad_alloc();
  }
  if (code != SQLITE_OK) {
    throw SqliteError(code, sqlite3_errmsg(db));
  }
}

std::string quoted_name(std::string_view name) { return quoted(name, '"'); }
std::string quoted_text(std::string_view text) { return quoted(text, '\''); }

std::vector<sqlite3_stmt*> running_statements(sqlite3* db) {
  std::vector<sqlite3_stmt*> running;
  for (sqlite3_stmt* each = nullptr; (each = sqlite3_next_stmt(db, each)) != nullptr;) {
    if (sqlite3_stmt_busy(each) != 0) {
      running.push_back(each);
    }
  }
  return running;
}

std::string_view from_first_word(std::string_view sql) {
  for (sql = trimmed(sql); sql.starts_with("--") || sql.starts_with("/*") || sql.starts_with(';');
       sql = trimmed(sql)) {
    const std::string_view end = sql[0] == '-' ? "\n" : sql[0] == '/' ? "*/" : ";";
    const size_t at = sql.find(end, sql[0] == ';' ? 0 : 2);
    sql.remove_prefix(at == std::string_view::npos ? sql.size() : at + end.size());
  }
  return sql;
}

Statement::Statement(sqlite3* db, const std::string& sql) : db_(db) {
  sqlite3_stmt* prepared = nullptr;
  const char* rest = nullptr;
  require_ok(db, sqlite3_prepare_v2(db, sql.c_str(), -1, &prepared, &rest));
  statement_.reset(prepared);
  if (!from_first_word(rest).empty()) {
    fail(Fault::usage, "the query must be a single statement");
  }
  if (!statement_) {
    fail(Fault::usage, "the query is empty");
  }
}

bool Statement::step() {
  const int code = sqlite3_step(get());
  require_ok(db_, code == SQLITE_ROW || code == SQLITE_DONE ? SQLITE_OK : code);
  return code == SQLITE_ROW;
}

// The connection's mutex is held throughout a callback, which makes a column's value protected.
Value Statement::column(int index) const { return value_of(sqlite3_column_value(get(), index)); }

}  // namespace legacy::ext
