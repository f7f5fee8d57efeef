#pragma once

#include <deque>
#include <map>

#include "ext/extension/query/plan.h"
#include "ext/extension/query/snapshot.h"

namespace legacy::ext {

// Chooses what the cursor will test. SQLite is never told to omit a test of its own: it does not
// reveal a comparison's affinity, so a module can skip rows that cannot match but cannot be exact.
class Planner {
 public:
  // Fills in `info` and returns the plan's number, for idxNum. idxStr is only for people.
  // `snapshot` is null for a table that did not open.
  int plan(sqlite3_index_info* info, Snapshot* snapshot, uint64_t index_limit);
  const Plan& plan_numbered(int number) const { return plans_.at(static_cast<size_t>(number)); }

 private:
  std::deque<Plan> plans_;
  std::map<Plan, int> numbers_;
};

}  // namespace legacy::ext
