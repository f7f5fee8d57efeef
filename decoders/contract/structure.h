#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "decoders/base/value.h"

// The third, optional contract: what an application has declared about a table. Columns are given
// by their positions in the schema, and text is UTF-8.
namespace legacy {

struct DeclaredIndex {
  enum class Kind : uint8_t { primary, unique, index };

  std::string name;
  Kind kind = Kind::index;
  std::vector<size_t> columns;  // none if the key does not amount to columns
  std::string expression;
  std::string filter;
  bool is_partial = false;  // the filter leaves out live rows
  bool descending = false;
  bool ignores_case = false;
  std::string file;
};

// Of the table that is the child.
struct DeclaredRelation {
  enum class Action : uint8_t { ignore, restrict, cascade };

  std::vector<size_t> columns;
  std::string parent_name;
  std::string parent_path;  // empty if the file is missing
  // The parent's key: by the name of its index, or else by its columns.
  std::string parent_index;
  std::vector<size_t> parent_columns;
  Action on_update = Action::ignore;
  Action on_delete = Action::ignore;
  bool is_enforced = true;
};

struct DeclaredCode {
  std::string_view kind;  // as legacy_code has it
  std::optional<size_t> column;
  std::string name;
  OwnedValue code;
  std::string message;
  std::vector<std::string> shown_columns;  // in place of `code`, for a list view
};

struct DeclaredColumn {
  bool not_null = false;
  OwnedValue default_value;        // as the column would give it
  std::string_view default_clock;  // "date" or "timestamp", if that is the default
  std::optional<int64_t> next_value;
  std::string caption;
  std::string comment;
};

struct Structure {
  // Runs `read`. Damage costs only what that would have added, and a warning.
  template <class Read>
  void try_reading(std::string_view file, Read read) {
    try {
      read();
    } catch (const Error& error) {
      warnings.push_back(concat(file, " is left out, or a part of it: ", error.what()));
    }
  }

  std::string declared_in;  // the file that lists the table, if there is one
  std::string comment;
  std::vector<DeclaredColumn> columns;  // one for each of the schema's
  std::vector<DeclaredIndex> indexes;
  std::vector<DeclaredRelation> relations;
  std::vector<DeclaredCode> code;
  std::vector<std::string> warnings;
};

// One listing's questions about its tables.
class StructureInquiry {
 public:
  explicit StructureInquiry(bool wants_keys) : wants_keys_(wants_keys) {}

  // Else indexes and relations may be left out.
  bool wants_keys() const { return wants_keys_; }
  // What `make()` gave for this path, a file or folder that several tables share.
  template <class Make>
  auto& shared(const std::string& path, Make make) {
    using Kept = decltype(make());
    std::shared_ptr<void>& kept = kept_[{&kind_of<Kept>, path}];
    if (!kept) {
      kept = std::make_shared<Kept>(make());
    }
    return *static_cast<Kept*>(kept.get());
  }

 private:
  template <class Kept>
  static inline char kind_of = 0;

  bool wants_keys_;
  std::map<std::pair<const void*, std::string>, std::shared_ptr<void>> kept_;
};

}  // namespace legacy
