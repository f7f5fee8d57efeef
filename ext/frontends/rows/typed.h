#pragma once

#include "ext/frontends/rows/heading.h"

namespace frontend {

// What a cell means, given its column. SQL has no values of its own for most of these.
struct Typed {
  enum class Type : uint8_t {
    as_it_is,  // NULL, text, a blob, or a value that is not of its column's kind
    integer,
    real,
    truth,
    date,
    time,
    timestamp,
  };

  Type type = Type::as_it_is;
  // The integer, the truth, or milliseconds since 1970 or since midnight.
  int64_t count = 0;
  double real = 0;
  // Of a real that came as digits, which the cell still has.
  bool is_rounded = false;
  size_t significant_digits = 0;  // 0 if there are too few to matter
  bool is_written_out = false;    // with no exponent
};

Typed typed(const Cell& cell, const Field& field);

}  // namespace frontend
