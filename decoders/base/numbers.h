#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <string_view>

#include "decoders/base/value.h"

namespace legacy {

inline constexpr std::array<double, 16> kPowersOfTen = {
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};
// Every integer up to this size is a double.
inline constexpr int64_t kExactInDouble = int64_t{1} << 53;

inline constexpr uint64_t kSignBit = uint64_t{1} << 63;

// Borland's tables and FoxPro's indexes store a double as bits that sort as the numbers do.
inline uint64_t ordered_bits(double number) {
  const auto bits = std::bit_cast<uint64_t>(number + 0.0);
  return (bits & kSignBit) != 0 ? ~bits : bits ^ kSignBit;
}
inline double real_of_ordered(uint64_t bits) {
  return std::bit_cast<double>((bits & kSignBit) != 0 ? bits ^ kSignBit : ~bits);
}

// Such bits, big-endian. An integer has its sign bit flipped.
template <class Number>
Number number_of_ordered(ByteView bytes) {
  if constexpr (std::is_integral_v<Number>) {
    return static_cast<Number>(bytes.be<Number>(0) ^ std::numeric_limits<Number>::min());
  } else {
    return static_cast<Number>(real_of_ordered(bytes.be<uint64_t>(0)) + 0.0);
  }
}

// A decimal number taken apart. The views point into the text that was parsed.
struct Decimal {
  bool negative = false;
  bool has_point = false;
  std::string_view whole;
  std::string_view fraction;
  std::string_view exponent;  // with its letter, as in "e+009"; empty if there is none
};

// Accepts all that SQLite takes for a number, and what old programs wrote besides: a decimal
// comma, padding of NULs or stars, and spaces after the sign or before the point.
std::optional<Decimal> parse_decimal(std::string_view text);

// The text without the spaces before it, if the rest is digits with at most a minus and a point;
// else empty.
std::string_view bare_digits(std::string_view text);

// The number that SQLite would take the text for, if any.
std::optional<Value> plain_number(std::string_view text);

// An integer if it is written as one and fits 64 bits, else the nearest double.
Value number_of(const Decimal& decimal);
double real_of(const Decimal& decimal);
// The same in one step, for a finite number as C writes it, after any spaces. Else NULL.
Value plain_real(std::string_view text);
// True if the double differs from the digits by more than the rounding of the last one.
bool loses_digits(const Decimal& decimal);

// The number as written, without padding and with a point for a comma.
void write_digits(const Decimal& decimal, std::string& out);
// Rounded half away from zero to `decimals` places. Nothing if that takes over 300 digits.
std::optional<std::string> fixed_text(const Decimal& decimal, int decimals);
// As in 1.50e+009, likewise rounded. `places` is from 1 to 299.
std::string scientific_text(const Decimal& decimal, int places);
size_t significant_digits(const Decimal& decimal);
// `scaled` / 10^decimals, exactly.
std::string scaled_text(int64_t scaled, int decimals);
// A finite number's shortest digits, with no exponent.
std::string fixed_digits(double number);
// Rounded to the fifteen digits that a double always keeps, as printf's %.15g.
std::string fifteen_digits(double number);
// The shortest text that reads back as the same number.
std::string number_text(Value number);

// The integer that a number equals, if there is one.
std::optional<int64_t> exact_integer(Value number);

}  // namespace legacy
