#pragma once

#include "ext/frontends/migration/dialect.h"

// The pieces of SQL that all three databases write alike.
namespace frontend {

class Statements {
 public:
  // Both must outlive it.
  Statements(const Dialect& dialect, const Plan& plan) : dialect_(dialect), plan_(plan) {}

  // Its name, type, NOT NULL and default.
  std::string definition_of(const PlannedColumn& column) const;
  // As in: ("a", "b")
  std::string list_of(const PlannedTable& table, const std::vector<size_t>& columns,
                      bool descending = false) const;
  std::string list_of_all(const PlannedTable& table) const;
  // For a primary or unique key.
  std::string clause_of(const PlannedTable& table, const PlannedKey& key) const;
  std::string clause_of(const PlannedTable& table, const PlannedRelation& relation) const;

 private:
  const Dialect& dialect_;
  const Plan& plan_;
};

// A number's digits, or a text literal.
std::string literal_of(const Cell& value, Kind kind, const Dialect& dialect);
// As in: (10,2)
std::string precision_of(const PlannedColumn& column);

}  // namespace frontend
