#pragma once

#include <optional>
#include <string>
#include <vector>

#include "ext/frontends/structure/column_facts.h"

// All that will be created in a database, decided before anything is written.
namespace frontend {

struct Wishes {
  enum class IfExists : uint8_t { fail, replace, refill };

  bool is_plain() const {
    return !structure && !lower && !verify && schema.empty() && if_exists == IfExists::fail;
  }

  bool structure = false;
  bool lower = false;
  bool verify = false;
  bool reports = false;
  bool keeps_digits = false;
  std::string schema;
  IfExists if_exists = IfExists::fail;
};

struct PlannedColumn {
  std::string name;
  Kind kind = Kind::text;
  bool is_made_integer = false;  // for a relation; its values come as 5.0
  // The sizes count only in a plan with exact types.
  size_t length = 0;  // of text, in characters; 0 for no limit
  size_t integer_bytes = 8;
  size_t whole_digits = 0;
  size_t places = 0;
  ColumnFacts facts;

  bool not_null = false;
  OwnedCell default_value;
  std::string default_clock;
  std::optional<int64_t> next_value;
  bool counts = false;  // it is declared as a counter
  std::string comment;
};

struct PlannedKey {
  Key::Role role = Key::Role::index;
  std::vector<size_t> columns;
  bool descending = false;
};

struct PlannedRelation {
  std::vector<size_t> columns;
  size_t parent = 0;
  std::vector<size_t> parent_columns;
  std::string on_update;
  std::string on_delete;
  bool is_valid = true;  // else it holds only for rows to come
};

struct PlannedTable {
  const AppTable* source = nullptr;
  Heading heading;  // with the names in the files
  std::string name;
  std::vector<PlannedColumn> columns;
  std::vector<PlannedKey> keys;
  std::vector<PlannedRelation> relations;
  std::string comment;
  bool is_oversized = false;  // for the usual engine of its database

  // Once it is written: a query that names the first thing that differs from the files, or gives
  // NULL.
  std::string check;
};

// Where the database is not as the files are.
struct Finding {
  enum class Sort : uint8_t { renamed, retyped, weakened, left_out, remark };

  Sort sort = Sort::remark;
  std::string table;
  std::string message;
  std::string source;  // of code
};

struct Plan {
  void note(Finding::Sort sort, const PlannedTable& table, std::string message) {
    findings.push_back({sort, table.heading.name, std::move(message)});
  }

  Wishes wishes;
  bool has_exact_types = false;
  std::vector<PlannedTable> tables;
  std::vector<Finding> findings;
};

}  // namespace frontend
