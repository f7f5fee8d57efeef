#pragma once

#include <compare>
#include <deque>
#include <map>
#include <vector>

#include "decoders/contract/table.h"
#include "ext/extension/host/host.h"

namespace legacy::ext {

enum class Test : uint8_t {
  equal,
  is,
  in,
  less,
  less_equal,
  greater,
  greater_equal,
  is_null,
  not_null,
  like,
  glob,
  not_equal
};
// `folding` covers NOCASE and RTRIM.
enum class Collation : uint8_t { binary, folding, unknown };

// One constraint of a query. Its value is the xFilter argument with the same position.
struct Term {
  static constexpr int kRowid = -1;

  int column = kRowid;
  Test test = Test::equal;
  Collation collation = Collation::binary;
  bool constant = false;

  bool is_equality() const { return test == Test::equal || test == Test::is || test == Test::in; }
  auto operator<=>(const Term&) const = default;  // NOLINT(readability-implicit-bool-conversion)
};

struct Plan {
  std::vector<Term> terms;
  bool descending = false;

  auto operator<=>(const Plan&) const = default;  // NOLINT(readability-implicit-bool-conversion)
};

// Chooses what the cursor will test. SQLite is never told to omit a test of its own: it does not
// reveal a comparison's affinity, so a module can skip rows that cannot match but cannot be exact.
class Planner {
 public:
  // Fills in `info` and returns the plan's number, for idxNum. idxStr is only for people.
  int plan(sqlite3_index_info* info, const Schema& schema, uint64_t rows, bool may_index);
  const Plan& plan_numbered(int number) const { return plans_.at(static_cast<size_t>(number)); }

 private:
  std::deque<Plan> plans_;
  std::map<Plan, int> numbers_;
};

}  // namespace legacy::ext
