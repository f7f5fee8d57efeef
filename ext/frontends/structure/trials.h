#pragma once

#include <string>
#include <vector>

#include "ext/frontends/structure/application.h"

// Holding what is declared against the rows. Values are compared by fingerprints of 64 bits, in as
// many passes as it takes to stay within about 100 MB.
namespace frontend {

// The rows that break something, with the first few.
struct Offenders {
  static constexpr size_t kShown = 3;

  // `values` may be empty.
  void add(int64_t record, std::span<const Cell> values);
  // As in: 12 rows, such as record 7 (0) and record 9 (0)
  std::string words() const;

  uint64_t count = 0;
  std::vector<std::string> first;
};

// Some columns of a table, and the kinds by which their values are compared.
struct KeyColumns {
  KeyColumns(const AppTable& table, const std::vector<size_t>& columns);

  std::string query;
  std::vector<Kind> kinds;
};

struct KeyTrial {
  Offenders repeated;  // each row after the first of its value
  Offenders with_null;
  Offenders padded;  // with text that starts with a space
};

struct RelationTrial {
  Offenders orphans;   // those with a NULL are none
  uint64_t blank = 0;  // of the orphans: those whose values are all 0 or ''
  // As in: 3 rows have no parent, such as ...
  std::string words() const;
};

KeyTrial try_key(const Database& database, const KeyColumns& key);
RelationTrial try_relation(const Database& database, const KeyColumns& child,
                           const KeyColumns& parent);

}  // namespace frontend
