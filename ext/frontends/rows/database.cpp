#include "ext/frontends/rows/database.h"

#include <array>
#include <atomic>

#include "ext/extension/sqlite_legacy.h"
#include "ext/frontends/support/errors.h"
#include "ext/frontends/support/system.h"

namespace frontend {
namespace {

// The connections that a signal interrupts, since one may be deep in a single call. No command has
// more at a time.
std::array<std::atomic<sqlite3*>, 4> open_connections;

void replace_connection(sqlite3* old, sqlite3* with) {
  for (std::atomic<sqlite3*>& slot : open_connections) {
    if (sqlite3* expected = old; slot.compare_exchange_strong(expected, with)) {
      return;
    }
  }
}

void interrupt_connections() {
  for (sqlite3* db : open_connections) {
    if (db != nullptr) {
      sqlite3_interrupt(db);
    }
  }
}

// Null if there is no such file system.
const char* without_locks() {
  for (const char* name : {"unix-none", "win32-longpath-none", "win32-none"}) {
    if (sqlite3_vfs_find(name) != nullptr) {
      return name;
    }
  }
  return nullptr;
}

Cell cell_of(sqlite3_value* value) {
  const auto with_bytes = [value](Cell::Type type, const void* data) {
    return Cell{type,
                0,
                0,
                {data != nullptr ? static_cast<const char*>(data) : "",
                 static_cast<size_t>(sqlite3_value_bytes(value))}};
  };
  switch (sqlite3_value_type(value)) {
    case SQLITE_INTEGER:
      return {Cell::Type::integer, sqlite3_value_int64(value)};
    case SQLITE_FLOAT:
      return {Cell::Type::real, 0, sqlite3_value_double(value)};
    case SQLITE_TEXT:
      return with_bytes(Cell::Type::text, sqlite3_value_blob(value));
    case SQLITE_BLOB:
      return with_bytes(Cell::Type::blob, sqlite3_value_blob(value));
    default:
      return {};
  }
}

int bind_cell(sqlite3_stmt* statement, int place, const Cell& cell) {
  switch (cell.type) {
    case Cell::Type::integer:
      return sqlite3_bind_int64(statement, place, cell.integer);
    case Cell::Type::real:
      return sqlite3_bind_double(statement, place, cell.real);
    case Cell::Type::text:
      return sqlite3_bind_text64(statement, place, cell.bytes.data(), cell.bytes.size(),
                                 SQLITE_STATIC, SQLITE_UTF8);
    case Cell::Type::blob:
      return sqlite3_bind_blob64(statement, place, cell.bytes.data(), cell.bytes.size(),
                                 SQLITE_STATIC);
    default:
      return sqlite3_bind_null(statement, place);
  }
}

}  // namespace

Database::Database(const std::string& path) {
  constexpr int kStepsBetweenLooks = 10'000;
  // Counting memory takes a lock for each value. This fails harmlessly for a second connection.
  sqlite3_config(SQLITE_CONFIG_MEMSTATUS, 0);
  sqlite3_auto_extension(reinterpret_cast<void (*)()>(sqlite3_legacy_init));
  sqlite3* db = nullptr;
  const int code = sqlite3_open_v2(
      path.c_str(), &db,
      SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE | SQLITE_OPEN_NOMUTEX | SQLITE_OPEN_URI,
      path == ":memory:" ? nullptr : without_locks());
  db_.reset(db);
  if (code != SQLITE_OK) {
    fail();
  }
  sqlite3_progress_handler(
      db, kStepsBetweenLooks, [](void*) { return is_asked_to_stop() ? 1 : 0; }, nullptr);
  replace_connection(nullptr, db);
  when_asked_to_stop(interrupt_connections);
}

void Database::close(sqlite3* db) {
  replace_connection(db, nullptr);
  sqlite3_close_v2(db);
}

void Database::run(const std::string& sql) {
  if (sqlite3_exec(db_.get(), sql.c_str(), nullptr, nullptr, nullptr) != SQLITE_OK) {
    fail();
  }
}

void Database::fail() const {
  stop_if_asked();
  const std::string text = sqlite3_errmsg(db_.get());
  SourceError::Facts facts{.sqlite_code = sqlite3_errcode(db_.get())};
  // No Query, which would come back here if it failed. The last error may be an older one.
  sqlite3_stmt* asking = nullptr;
  sqlite3_prepare_v2(db_.get(),
                     "SELECT legacy_last_error('kind'), legacy_last_error('remedy') WHERE "
                     "legacy_last_error('text') = ?",
                     -1, &asking, nullptr);
  const std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)> statement(asking, sqlite3_finalize);
  if (statement && sqlite3_bind_text(asking, 1, text.c_str(), -1, SQLITE_STATIC) == SQLITE_OK &&
      sqlite3_step(asking) == SQLITE_ROW) {
    for (int column = 0; std::string * fact : {&facts.kind, &facts.remedy}) {
      *fact = plain_text(cell_of(sqlite3_column_value(asking, column++)));
    }
  }
  throw SourceError(text, std::move(facts));
}

Query::Query(const Database& database, std::string_view sql, const std::vector<std::string>& texts)
    : database_(database) {
  sqlite3_stmt* statement = nullptr;
  const char* rest = nullptr;
  int code = sqlite3_prepare_v2(database.get(), sql.data(), static_cast<int>(sql.size()),
                                &statement, &rest);
  statement_.reset(statement);
  for (size_t index = 0; index < texts.size() && code == SQLITE_OK; ++index) {
    code = sqlite3_bind_text(statement, static_cast<int>(index) + 1, texts[index].c_str(), -1,
                             SQLITE_TRANSIENT);
  }
  if (code != SQLITE_OK) {
    database.fail();
  }
  rest_ = sql.substr(static_cast<size_t>(rest - sql.data()));
  row_.resize(static_cast<size_t>(sqlite3_column_count(statement)));
}

std::vector<std::string> Query::column_names() const {
  std::vector<std::string> names;
  for (size_t column = 0; column < row_.size(); ++column) {
    const char* name = sqlite3_column_name(statement_.get(), static_cast<int>(column));
    names.emplace_back(name != nullptr ? name : throw std::bad_alloc());
  }
  return names;
}

bool Query::step() {
  stop_if_asked();
  const int code = statement_ ? sqlite3_step(statement_.get()) : SQLITE_DONE;
  if (code != SQLITE_ROW && code != SQLITE_DONE) {
    database_.fail();
  }
  for (size_t column = 0; column < row_.size() && code == SQLITE_ROW; ++column) {
    row_[column] = cell_of(sqlite3_column_value(statement_.get(), static_cast<int>(column)));
  }
  return code == SQLITE_ROW;
}

void Query::run_with(std::span<const Cell> values) {
  for (int place = 1; const Cell& value : values) {
    if (bind_cell(statement_.get(), place++, value) != SQLITE_OK) {
      database_.fail();
    }
  }
  step();
  sqlite3_reset(statement_.get());
}

}  // namespace frontend
