#pragma once

#include <optional>
#include <string>
#include <vector>

#include "ext/frontends/rows/heading.h"

// What the structure listings say of the tables that are attached. Columns are given by position.
namespace frontend {

struct DeclaredField {
  std::string name;
  Kind kind = Kind::any;
  std::string native_type;
  uint32_t width = 0;
  uint32_t decimals = 0;
  bool not_null = false;
  OwnedCell default_value;
  std::string default_clock;
  std::optional<int64_t> next_value;
  std::string caption;
  std::string comment;
};

struct Key {
  enum class Role : uint8_t { primary, unique, index };

  std::string name;
  Role role = Role::index;
  std::vector<size_t> columns;  // none if the expression does not amount to columns
  std::string expression;
  std::string filter;
  bool is_partial = false;
  bool descending = false;
  bool ignores_case = false;
  std::string file;
};

struct Relation {
  // False if an end is missing, or is no list of columns.
  bool is_whole() const {
    return parent && !columns.empty() && columns.size() == parent_columns.size();
  }

  std::vector<size_t> columns;
  std::string parent_name;
  std::optional<size_t> parent;  // among the application's tables
  std::vector<size_t> parent_columns;
  std::string on_update = "restrict";
  std::string on_delete = "restrict";
  bool is_enforced = false;
  bool is_given = false;  // by the user
};

struct Code {
  // As in: the rule of column PRICE
  std::string title() const;
  bool operator==(const Code&) const = default;

  std::string column;
  std::string kind;
  std::string name;
  std::string source;
  std::string message;
};

// A table of the connection, and where the listings have it.
struct TableSource {
  std::string schema;
  std::string name;
  std::string path;  // as the user gave it; empty if it is none of the extension's
  std::string listed_name;
  bool is_chosen = true;           // else it is there only as the other end of relations
  std::optional<Heading> heading;  // for an ordinary table whose kinds are known
  std::string options;             // for its path, unless they are those of all
};

struct AppTable : TableSource {
  std::vector<std::string> names_of(const std::vector<size_t>& columns) const;
  // In any letter case, if no column has just that name.
  std::optional<size_t> column_named(std::string_view wanted) const;

  std::string comment;
  std::vector<DeclaredField> fields;
  std::vector<Key> keys;
  std::vector<Relation> relations;
  std::vector<Code> code;
  std::vector<std::string> warnings;
};

struct Application {
  // As in: (CUSTOMER) to customers (ID)
  std::string words_for(const AppTable& table, const Relation& relation) const;

  std::vector<AppTable> tables;
  std::vector<Code> code;  // that belongs to no table
};

std::string_view name_of(Key::Role role);

// Unless `whole`, the columns alone are read, without what is declared about them.
Application read_application(const Database& database, const std::vector<TableSource>& sources,
                             const std::string& options, bool whole);

}  // namespace frontend
