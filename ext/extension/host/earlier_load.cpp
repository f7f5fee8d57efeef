#include "ext/extension/host/earlier_load.h"

#include "decoders/base/error.h"
#include "ext/extension/host/sqlite_error.h"
#include "ext/extension/host/statement.h"

namespace legacy::ext {
namespace {

// Nothing if the host does not allow the statement. SQLite would take its error for that of an
// automatic extension, and refuse to open the database, so the error is cleared.
template <class Use>
auto if_allowed(sqlite3* db, const std::string& sql, Use use)
    -> std::optional<decltype(use(std::declval<Statement&>()))> {
  try {
    Statement statement(db, sql);
    return use(statement);
  } catch (const SqliteError&) {
    sqlite3_exec(db, "", nullptr, nullptr, nullptr);
    return std::nullopt;
  }
}

// A call that fails goes to the host's log, so the list of functions is asked first. Some hosts
// have none.
bool may_be_loaded(sqlite3* db) {
  return if_allowed(db, "PRAGMA function_list",
                    [](Statement& functions) {
                      bool is_empty = true;
                      for (; functions.step(); is_empty = false) {
                        if (functions.column(0) == Value::of_text("legacy_version")) {
                          return true;
                        }
                      }
                      return is_empty;
                    })
      .value_or(true);
}

const char* name_of_entry(const Load& load) { return load.read_only ? "read-only" : "in full"; }

}  // namespace

std::optional<Load> find_earlier_load(sqlite3* db) {
  const auto text_of = [](Statement& query) {
    return std::string(query.step() && query.column(0).is_text() ? query.column(0).bytes() : "");
  };
  const std::optional<std::string> version =
      may_be_loaded(db) ? if_allowed(db, "SELECT legacy_version()", text_of) : std::nullopt;
  if (!version) {
    return std::nullopt;
  }
  return Load{!if_allowed(db, "SELECT legacy_export('', '') WHERE 0", text_of), *version};
}

void require_same_load(const Load& earlier, const Load& wanted) {
  if (earlier.read_only != wanted.read_only) {
    fail(Fault::usage, "this connection has already loaded sqlite-legacy ", name_of_entry(earlier),
         ", and keeps that; open another to load it ", name_of_entry(wanted));
  }
  if (earlier.version != wanted.version) {
    fail(Fault::usage, "this connection has already loaded sqlite-legacy ", earlier.version,
         ", and keeps that; open another to load ", wanted.version);
  }
}

}  // namespace legacy::ext
