#pragma once

#include <map>
#include <optional>
#include <vector>

#include "ext/extension/query/condition.h"

namespace legacy::ext {

// What a table's records say about its columns: all records of a small table, else a few hundred.
class Statistics {
 public:
  enum class Sample : uint8_t {
    whole,
    spread,  // pairs of neighbours, since equal keys often lie together
    head,    // the first, where the others are hard to reach; they may be unlike the rest
  };

  static Sample sample_of(Table& table);

  // Forgets what it knows once the connection has changed a fair share of the rows.
  void keep_up_with(Table& table);

  // False for a memo, or a column that cannot be read. The others take only columns that it knows.
  bool knows(Table& table, size_t column) { return !cells_of(table, column).empty(); }
  // The share of records that pass all the conditions. Short of the whole table, it errs upwards.
  double share_passing(Table& table, std::span<const Condition> conditions);
  // How many rows have the same values in these columns as a row that is picked at random.
  double rows_per_key(Table& table, const std::vector<size_t>& columns);

 private:
  const std::vector<OwnedValue>& cells_of(Table& table, size_t column);

  std::map<size_t, std::vector<OwnedValue>> cells_;
  std::map<std::vector<size_t>, double> rows_per_key_;
  uint64_t record_count_ = 0;
  uint64_t revision_ = 0;
};

}  // namespace legacy::ext
