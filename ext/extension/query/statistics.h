#pragma once

#include <map>
#include <optional>
#include <vector>

#include "ext/extension/query/condition.h"

namespace legacy::ext {

// What a few hundred records, spread over a table, say about its columns. Each answer is nothing if
// the table is too small to matter, or cannot be sampled cheaply.
class Statistics {
 public:
  // The share of rows that pass all the conditions.
  std::optional<double> share_passing(Table& table, std::span<const Condition> conditions);
  std::optional<double> rows_per_value(Table& table, size_t column);

 private:
  // Pairs of neighbours, since equal keys often lie together. Empty if there is no sample.
  const std::vector<OwnedValue>& cells_of(Table& table, size_t column);

  std::map<size_t, std::vector<OwnedValue>> cells_;
};

}  // namespace legacy::ext
