#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "decoders/base/numbers.h"
#include "decoders/base/value.h"

// The kinds of columns, and which values are of each. An old file may hold others, such as a date
// that never was.
namespace legacy {

// What a column means, whatever the format calls it.
enum class ColumnKind : uint8_t {
  any,
  text,
  integer,
  decimal,
  real,
  boolean,
  date,
  time,
  timestamp,
  blob
};

std::string_view name_of(ColumnKind kind);
// `any` for a name that is not known.
ColumnKind kind_named(std::string_view name);

constexpr bool is_numeric(ColumnKind kind) {
  return kind == ColumnKind::integer || kind == ColumnKind::decimal || kind == ColumnKind::real;
}

// Text that is just a decimal number, as numbers=text gives it.
std::optional<Decimal> digits_in(std::string_view text);
// Milliseconds since 1970, or for a time since midnight. Only the form that tables give counts.
std::optional<int64_t> moment_in(std::string_view text, ColumnKind kind);

// True if a strictly typed column of this kind can hold the value. Its text holds no NUL.
bool is_of_kind(Value value, ColumnKind kind);
// The next kind that holds all that this one does. A blob holds anything.
ColumnKind wider_than(ColumnKind kind);

}  // namespace legacy
