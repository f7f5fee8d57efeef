#pragma once

#include <functional>
#include <string>
#include <vector>

#include "ext/frontends/rows/heading.h"

// Compares the rows of two tables by their values, never by their order or rowids.
namespace frontend {

struct ComparedRows {
  const Database& database;
  std::string query;  // for both sides, the same columns in the same order
  std::vector<Kind> kinds;
};

// In the bytes of append_canonical. A side that lacks the row has none.
struct RowDifference {
  std::string_view key;
  std::optional<std::string_view> a;
  std::optional<std::string_view> b;
};

// Without `key` columns, or among rows with the same key, they count as multisets. Memory stays
// flat: only rows that may differ are sorted, in a temporary file.
void compare_rows(const ComparedRows& a, const ComparedRows& b, const std::vector<size_t>& key,
                  const std::function<void(const RowDifference&)>& tell);

}  // namespace frontend
