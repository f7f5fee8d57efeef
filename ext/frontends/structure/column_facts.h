#pragma once

#include "ext/frontends/structure/trials.h"

namespace frontend {

// What a column's values need of a type.
struct ColumnFacts {
  // `kind` holds them all. Rounding is looked for only if `minds_rounding`.
  void add(const Cell& cell, int64_t record, Kind kind, bool minds_rounding);

  Offenders nulls;
  size_t longest = 0;  // in characters
  size_t longest_bytes = 0;
  size_t whole_digits = 0;
  size_t places = 0;   // for reals, just whether there are any
  int64_t lowest = 0;  // of the whole numbers, and 0
  int64_t highest = 0;
  Offenders infinite;
  Offenders rounded;  // by a double
};

}  // namespace frontend
