#pragma once

#include <array>
#include <optional>
#include <string>

#include "decoders/base/kinds.h"

// Columns that hold values of one type only, as Parquet's and Arrow's do.
namespace legacy {

inline constexpr uint32_t kDigitsInWord = 18;
inline constexpr uint32_t kMostDigits = 38;

// Two's complement, as it lies in memory.
struct Int128 {
  uint64_t low = 0;
  int64_t high = 0;
};

// A number as its digits, with no zeros at either end, times a power of ten.
class Digits {
 public:
  // Text counts only if `takes_text`, and must outlive this.
  Digits(Value value, bool takes_text);
  Digits(const Digits&) = delete;
  Digits& operator=(const Digits&) = delete;

  bool operator==(const Digits& other) const {
    return exponent_ == other.exponent_ &&
           (is_negative_ == other.is_negative_ || significant() == 0) &&
           is_number_ == other.is_number_ &&
           concat(head_, tail_) == concat(other.head_, other.tail_);
  }

  bool is_number() const { return is_number_; }
  uint32_t significant() const { return static_cast<uint32_t>(head_.size() + tail_.size()); }
  uint32_t whole() const { return at_least_none(static_cast<int>(significant()) + exponent_); }
  uint32_t places() const { return at_least_none(-exponent_); }
  // Times 10^scale, which must leave a whole number of at most kMostDigits.
  Int128 scaled(uint32_t scale) const;

 private:
  static uint32_t at_least_none(int count) { return static_cast<uint32_t>(std::max(count, 0)); }
  void take(std::string_view text);

  bool is_number_ = false;
  bool is_negative_ = false;
  std::string_view head_;
  std::string_view tail_;
  int exponent_ = 0;
  std::array<char, 32> printed_;
};

struct StrictType {
  bool operator==(const StrictType&) const = default;
  // As in decimal(9,2).
  std::string name() const;
  bool has_bytes() const { return kind == ColumnKind::text || kind == ColumnKind::blob; }

  // These two give nothing for a value that the type does not hold. It must not be NULL.

  // Days or milliseconds since 1970, milliseconds since midnight, a decimal times 10^scale, or the
  // bits of a real.
  std::optional<Int128> number_for(Value value) const;
  // A number is spelled out in `scratch`.
  std::optional<std::string_view> bytes_for(Value value, std::string& scratch) const;

  ColumnKind kind = ColumnKind::any;  // `any` holds only NULL
  uint32_t precision = 0;
  uint32_t scale = 0;
  bool takes_digits = false;  // text may stand for a number, as under numbers=text
};

}  // namespace legacy
