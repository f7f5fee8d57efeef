#include "ext/extension/table/declaration.h"

#include "decoders/tree/glob.h"
#include "ext/extension/host/reconnecting.h"
#include "ext/extension/host/sqlite_error.h"
#include "ext/extension/host/values.h"

namespace legacy::ext {
namespace {

// SELECT * needs a column. This one is always NULL.
std::vector<Column> with_one_visible(std::vector<Column> columns) {
  if (std::all_of(columns.begin(), columns.end(),
                  [](const Column& column) { return column.hidden; })) {
    columns.push_back({.name = "_empty"});
  }
  return columns;
}

}  // namespace

void Declaration::declare(std::vector<Column> columns) {
  columns_ = std::move(columns);
  sqlite3* db = origin_.connection().db;
  if (const int most = sqlite3_limit(db, SQLITE_LIMIT_COLUMN, -1);
      columns_.size() > static_cast<size_t>(most)) {
    fail(Fault::too_big, origin_.path(), ": it has ", columns_.size(),
         " columns; this connection allows ", most);
  }
  std::string list;
  for (const Column& column : with_one_visible(columns_)) {
    list += concat(list.empty() ? "" : ", ", quoted_name(column.name), ' ',
                   declared_type(column.type), column.hidden ? " HIDDEN" : "");
  }
  require_ok(db, sqlite3_declare_vtab(db, concat("CREATE TABLE x(", list, ')').c_str()));
  if (origin_.options().writable()) {
    sqlite3_vtab_config(db, SQLITE_VTAB_DIRECTONLY);
    sqlite3_vtab_config(db, SQLITE_VTAB_CONSTRAINT_SUPPORT, 1);
  }
}

// Under a shared cache, SQLite keeps the columns that the first connection declared.
bool Declaration::is_known_to_sqlite() const {
  const std::vector<Column> columns = with_one_visible(columns_);
  size_t position = 0;
  try {
    Statement declared(origin_.connection().db,
                       concat("PRAGMA ", quoted_name(origin_.schema_name()), ".table_xinfo(",
                              quoted_name(origin_.name()), ')'));
    for (; declared.step(); ++position) {
      if (position == columns.size() ||
          declared.column(1) != Value::of_text(columns[position].name) ||
          declared.column(2) != Value::of_text(declared_type(columns[position].type))) {
        return false;
      }
    }
  } catch (const SqliteError& error) {
    if (error.code() != SQLITE_AUTH) {
      throw;
    }
  }
  return position == 0 || position == columns.size();
}

void Declaration::declare_stand_in(const Error& error) {
  stand_in_for_ = error;
  declare({Column{.name = "file_cannot_be_read"}});
}

void Declaration::require_real() {
  if (stand_in_for_) {
    const Reconnection reconnection = reconnect_tables(origin_.connection().db);
    if (reconnection == Reconnection::on_retry) {
      throw SqliteError(SQLITE_SCHEMA, stand_in_for_->what());
    }
    throw stand_in_for_->followed_by(
        reconnection == Reconnection::next_statement
            ? " (once that is mended, run the statement again)"
            : concat(" (once that is mended, run SELECT * FROM ", quoted_name(origin_.name()),
                     " outside a transaction, or open the database again)"));
  }
  if (!is_checked_ && !is_known_to_sqlite()) {
    fail(
        Fault::damaged, origin_.path(),
        ": its layout has changed since a connection that shares this one's cache opened it; close "
        "them all");
  }
  is_checked_ = true;
}

void Declaration::require_alike(const Table& table) const {
  // A pattern takes in new files, whose fields may be wider.
  const auto alike = [loosely = is_pattern(origin_.path())](const Column& a, const Column& b) {
    return loosely ? a.name == b.name && a.type == b.type && a.hidden == b.hidden : a == b;
  };
  const std::vector<Column>& found = table.schema().columns;
  if (!std::equal(found.begin(), found.end(), columns_.begin(), columns_.end(), alike)) {
    fail(Fault::damaged, origin_.path(),
         ": its layout has changed since the table was opened; drop ", origin_.name(),
         " and create it again, or open the database again");
  }
}

}  // namespace legacy::ext
