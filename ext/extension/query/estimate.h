#pragma once

#include <span>
#include <string>

#include "ext/extension/query/snapshot.h"

namespace legacy::ext {

// What the cursor will most likely do with a plan, each time that it is started.
struct Estimate {
  double rows = 1;
  double cost = 1;  // in SQLite's units, in which a native table's scan costs 3 for each row
  bool is_unique = false;
  std::string words;  // for EXPLAIN QUERY PLAN
};

// `constants` has each term's value, or null where that is not known yet. Too few rows make SQLite
// leave out an index on another table, so whatever is guessed errs towards many.
Estimate estimate_of(const Plan& plan, std::span<sqlite3_value* const> constants,
                     Snapshot& snapshot, uint64_t index_limit);

}  // namespace legacy::ext
