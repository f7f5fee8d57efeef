#pragma once

#include <optional>
#include <vector>

#include "ext/extension/table/origin.h"

namespace legacy::ext {

// The columns that SQLite knows a table by.
class Declaration {
 public:
  Declaration(const Origin& origin, bool creating) : origin_(origin), is_checked_(creating) {}

  // Call one of these, from xCreate or xConnect. The second is for a file that does not open.
  void declare(std::vector<Column> columns);
  void declare_stand_in(const Error& error);

  const std::vector<Column>& columns() const { return columns_; }
  bool is_stand_in() const { return stand_in_for_.has_value(); }
  // Throws unless SQLite has the file's own columns. See host/reconnecting.h.
  void require_real();
  // Throws unless the table still has them.
  void require_alike(const Table& table) const;

 private:
  bool is_known_to_sqlite() const;

  const Origin& origin_;
  std::vector<Column> columns_;
  std::optional<Error> stand_in_for_;
  bool is_checked_;
};

}  // namespace legacy::ext
