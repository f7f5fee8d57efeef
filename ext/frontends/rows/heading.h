#pragma once

#include <optional>
#include <string>
#include <vector>

#include "decoders/base/kinds.h"
#include "ext/frontends/rows/database.h"

namespace frontend {

using Kind = legacy::ColumnKind;

// A column, with what legacy_table_columns says of it.
struct Field {
  // What a survey found, if some value is not of the column's kind.
  struct Misfit {
    Kind held_by = Kind::any;
    uint64_t row = 0;
    std::string text;
  };

  std::string name;
  Kind kind = Kind::any;
  std::string copy_type;
  std::string number_type;  // empty unless its numbers come as digits
  std::optional<Misfit> misfit;
  uint32_t width = 0;  // in characters or digits, if the file declares that
  uint32_t decimals = 0;
  bool marks_deleted = false;
  std::string caption;  // only where an output needs it
};

inline Kind stored_kind(const Field& field) {
  return field.misfit ? field.misfit->held_by : field.kind;
}

struct Heading {
  std::string name;
  std::vector<Field> fields;
};

std::vector<std::string> names_in(const Heading& heading);

// The columns that a copy of the table has. Those of an ordinary table have only their declared
// types. To survey them is a pass over the rows.
Heading heading_of_table(const Database& database, const std::string& schema,
                         const std::string& table, bool surveys = false);
// A column that comes straight from one of the extension's tables is as it is there.
Heading heading_of_query(const Database& database, const std::string& name, const std::string& sql);
// The rows that go with it, in the order in which they are stored.
std::string select_all(const std::string& schema, const Heading& heading, bool with_rowid = false);

}  // namespace frontend
