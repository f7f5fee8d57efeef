#pragma once

#include <algorithm>
#include <compare>
#include <cstdint>
#include <vector>

#include "decoders/contract/schema.h"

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
  // True for what a join or a repeated statement may ask with one value after another.
  bool is_looked_up() const { return is_equality() && !constant && test != Test::in; }
  bool is_on_key_of(const Schema& schema) const {
    return schema.key && column == static_cast<int>(schema.key->column);
  }
  auto operator<=>(const Term&) const = default;  // NOLINT(readability-implicit-bool-conversion)
};

struct Plan {
  bool has_look_ups() const {
    return std::any_of(terms.begin(), terms.end(),
                       [](const Term& term) { return term.is_looked_up(); });
  }
  bool looks_up_rowid() const {
    return std::any_of(terms.begin(), terms.end(), [](const Term& term) {
      return term.column == Term::kRowid && term.test == Test::equal;
    });
  }

  std::vector<Term> terms;
  bool descending = false;
  bool uses_one_column = false;
  uint64_t columns_used = 0;  // a bit for each; the last stands for all from the 64th on

  auto operator<=>(const Plan&) const = default;  // NOLINT(readability-implicit-bool-conversion)
};

}  // namespace legacy::ext
