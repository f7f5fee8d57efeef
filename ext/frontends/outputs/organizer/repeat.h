#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace frontend {

// A Date Book's repeat, as its columns have it. Days are Julian day numbers.
struct Repeat {
  // Without its end. Empty if the record holds a rule that is not known.
  std::string rule() const;
  // The first day that the rule gives; the start need not be one. Nothing if there is none.
  std::optional<int64_t> first_day() const;

  int64_t start = 0;
  std::string kind;
  int64_t every = 1;
  std::string on;
  std::string week_start;
};

}  // namespace frontend
