#include "ext/frontends/rows/copy.h"

#include <algorithm>

#include "ext/frontends/support/errors.h"

namespace frontend {
namespace {

Kind kind_named(std::string_view name) {
  constexpr std::string_view kNames[] = {"any",     "text", "integer", "decimal",   "real",
                                         "boolean", "date", "time",    "timestamp", "blob"};
  const auto* found = std::find(std::begin(kNames), std::end(kNames), name);
  return found != std::end(kNames) ? static_cast<Kind>(found - std::begin(kNames)) : Kind::any;
}

}  // namespace

Field field_of(const Database& database, const std::string& schema, const std::string& table,
               const std::string& column) {
  Query facts(database, "SELECT legacy_kind(?1, ?2), legacy_import_type(?1, ?2)",
              {schema + '.' + table, column});
  facts.step();
  return {column, kind_named(facts.text(0)), facts.text(1)};
}

uint64_t copy_rows(const Database& database, const std::string& sql, const Heading& heading,
                   Sink& sink, Notes& notes, const std::function<void(uint64_t rows)>& on_row) {
  uint64_t rows = 0;
  try {
    sink.begin(heading);
    do {
      rows = 0;
      for (Query query(database, sql); query.step(); on_row(rows)) {
        sink.add(query.row(), ++rows);
      }
    } while (!sink.end(notes));
  } catch (const SourceError&) {
    sink.abandon();
    throw;
  }
  return rows;
}

}  // namespace frontend
