#include "ext/frontends/migration/statements.h"

#include <numeric>

#include "ext/frontends/structure/canonical.h"
#include "ext/frontends/support/text.h"

namespace frontend {

std::string Statements::definition_of(const PlannedColumn& column) const {
  const bool has_default = !column.default_value.is_null() || !column.default_clock.empty();
  return legacy::concat(dialect_.quoted(column.name), ' ',
                        dialect_.type_of(column, plan_.has_exact_types),
                        column.not_null ? " NOT NULL" : "",
                        has_default ? " DEFAULT " + dialect_.default_of(column) : "");
}

std::string Statements::list_of(const PlannedTable& table, const std::vector<size_t>& columns,
                                bool descending) const {
  std::vector<std::string> names;
  names.reserve(columns.size());
  for (const size_t column : columns) {
    names.push_back(dialect_.quoted(table.columns[column].name) + (descending ? " DESC" : ""));
  }
  return '(' + joined(names) + ')';
}

std::string Statements::list_of_all(const PlannedTable& table) const {
  std::vector<size_t> columns(table.columns.size());
  std::iota(columns.begin(), columns.end(), 0);
  return list_of(table, columns);
}

std::string Statements::clause_of(const PlannedTable& table, const PlannedKey& key) const {
  return (key.role == Key::Role::primary ? "PRIMARY KEY " : "UNIQUE ") +
         list_of(table, key.columns);
}

std::string Statements::clause_of(const PlannedTable& table,
                                  const PlannedRelation& relation) const {
  const auto action = [](const std::string& event, const std::string& word) {
    return word == "cascade" ? event + " CASCADE" : word == "restrict" ? event + " RESTRICT" : "";
  };
  const PlannedTable& parent = plan_.tables[relation.parent];
  return legacy::concat("FOREIGN KEY ", list_of(table, relation.columns), " REFERENCES ",
                        dialect_.quoted(parent.name), ' ', list_of(parent, relation.parent_columns),
                        action(" ON UPDATE", relation.on_update),
                        action(" ON DELETE", relation.on_delete));
}

std::string literal_of(const Cell& value, Kind kind, const Dialect& dialect) {
  std::string scratch;
  const auto digits = legacy::is_numeric(kind) || kind == Kind::boolean
                          ? fewest_digits(value, scratch)
                          : std::nullopt;
  return !digits              ? dialect.text_literal(plain_text(value))
         : kind == Kind::real ? plain_text(value)
                              : std::string(*digits);
}

std::string precision_of(const PlannedColumn& column) {
  return legacy::concat('(', column.whole_digits + column.places, ',', column.places, ')');
}

}  // namespace frontend
