#include "decoders/strict/strict_type.h"

#include <charconv>
#include <utility>

#include "decoders/base/ascii.h"
#include "decoders/base/dates.h"
#include "decoders/text/utf8.h"

namespace legacy {
namespace {

Int128 widened(int64_t number) { return {static_cast<uint64_t>(number), number < 0 ? -1 : 0}; }

void multiply_and_add(Int128& number, uint32_t factor, uint32_t addend) {
  const uint64_t lowest = (number.low & UINT32_MAX) * factor + addend;
  const uint64_t next = (number.low >> 32) * factor + (lowest >> 32);
  number = {next << 32 | (lowest & UINT32_MAX),
            number.high * factor + static_cast<int64_t>(next >> 32)};
}

std::optional<Int128> integer_for(Value value, bool takes_digits) {
  if (value.kind() == Value::Kind::integer) {
    return widened(value.integer());
  }
  const Digits digits(value, takes_digits);
  if (!digits.is_number() || digits.places() > 0 || digits.whole() > kDigitsInWord + 1 ||
      (value.kind() == Value::Kind::real && digits.whole() >= kPowersOfTen.size())) {
    return std::nullopt;
  }
  const Int128 number = digits.scaled(0);
  return number.high == widened(static_cast<int64_t>(number.low)).high ? std::optional(number)
                                                                       : std::nullopt;
}

std::optional<double> real_for(Value value, bool takes_digits) {
  if (value.kind() == Value::Kind::real ||
      (value.is_number() && value.integer() >= -kExactInDouble &&
       value.integer() <= kExactInDouble)) {
    return value.number();
  }
  const std::optional<Decimal> digits =
      value.is_text() && takes_digits ? digits_in(value.bytes()) : std::nullopt;
  return digits && !loses_digits(*digits) ? std::optional(real_of(*digits)) : std::nullopt;
}

}  // namespace

Digits::Digits(Value value, bool takes_text) {
  char* const start = printed_.data();
  char* const limit = start + printed_.size();
  const auto up_to = [start](std::to_chars_result end) {
    return std::string_view(start, static_cast<size_t>(end.ptr - start));
  };
  if (value.kind() == Value::Kind::integer) {
    take(up_to(std::to_chars(start, limit, value.integer())));
  } else if (value.kind() == Value::Kind::real) {
    take(up_to(std::to_chars(start, limit, value.real(), std::chars_format::scientific)));
  } else if (value.is_text() && takes_text) {
    take(value.bytes());
  }
}

void Digits::take(std::string_view text) {
  constexpr int kFarthestExponent = 999;
  const auto take_mark = [&text](std::string_view marks) {
    const char mark = !text.empty() && is_one_of(text[0], marks) ? text[0] : '\0';
    text.remove_prefix(mark != '\0' ? 1 : 0);
    return mark;
  };
  const auto take_digits = [&text] {
    const std::string_view digits = text.substr(
        0,
        static_cast<size_t>(std::find_if_not(text.begin(), text.end(), is_digit) - text.begin()));
    text.remove_prefix(digits.size());
    return digits;
  };
  is_negative_ = take_mark("+-") == '-';
  head_ = take_digits();
  tail_ = take_mark(".") != '\0' ? take_digits() : std::string_view();
  is_number_ = head_.size() + tail_.size() > 0;
  if (take_mark("eE") != '\0') {
    const int sign = take_mark("+-") == '-' ? -1 : 1;
    const std::string_view power = take_digits();
    is_number_ =
        is_number_ &&
        std::from_chars(power.data(), power.data() + power.size(), exponent_).ec == std::errc() &&
        exponent_ <= kFarthestExponent;
    exponent_ = is_number_ ? exponent_ * sign : 0;
  }
  is_number_ = is_number_ && text.empty();

  tail_ = trimmed_right(tail_, "0");
  const size_t written = head_.size();
  head_ = tail_.empty() ? trimmed_right(head_, "0") : head_;
  exponent_ += static_cast<int>(written - head_.size()) - static_cast<int>(tail_.size());
  head_.remove_prefix(std::min(head_.find_first_not_of('0'), head_.size()));
  tail_.remove_prefix(head_.empty() ? std::min(tail_.find_first_not_of('0'), tail_.size()) : 0);
  exponent_ = significant() > 0 ? exponent_ : 0;
}

Int128 Digits::scaled(uint32_t scale) const {
  constexpr uint32_t kLargestFactor = 1'000'000'000;
  Int128 number;
  uint32_t factor = 1;
  uint32_t addend = 0;
  const auto append = [&](char digit) {
    addend = addend * 10 + static_cast<uint32_t>(digit - '0');
    if ((factor *= 10) == kLargestFactor) {
      multiply_and_add(number, std::exchange(factor, 1), std::exchange(addend, 0));
    }
  };
  std::for_each(head_.begin(), head_.end(), append);
  std::for_each(tail_.begin(), tail_.end(), append);
  for (int zeros = exponent_ + static_cast<int>(scale); zeros > 0; --zeros) {
    append('0');
  }
  multiply_and_add(number, factor, addend);
  return is_negative_ ? Int128{0 - number.low, -number.high - (number.low != 0 ? 1 : 0)} : number;
}

std::string StrictType::name() const {
  return kind == ColumnKind::decimal ? concat("decimal(", precision, ',', scale, ')')
                                     : std::string(name_of(kind));
}

std::optional<Int128> StrictType::number_for(Value value) const {
  switch (kind) {
    case ColumnKind::boolean:
      return is_of_kind(value, kind) ? std::optional(widened(value.integer())) : std::nullopt;
    case ColumnKind::integer:
      return integer_for(value, takes_digits);
    case ColumnKind::decimal: {
      const Digits digits(value, takes_digits);
      return digits.is_number() && digits.places() <= scale && digits.whole() <= precision - scale
                 ? std::optional(digits.scaled(scale))
                 : std::nullopt;
    }
    case ColumnKind::real: {
      const std::optional<double> real = real_for(value, takes_digits);
      return real ? std::optional(Int128{std::bit_cast<uint64_t>(*real)}) : std::nullopt;
    }
    default: {
      const auto millis = value.is_text() ? moment_in(value.bytes(), kind) : std::nullopt;
      return millis ? std::optional(
                          widened(kind == ColumnKind::date ? *millis / kMillisPerDay : *millis))
                    : std::nullopt;
    }
  }
}

std::optional<std::string_view> StrictType::bytes_for(Value value, std::string& scratch) const {
  if (value.is_number()) {
    return scratch = number_text(value);
  }
  const std::string_view bytes = value.bytes();
  return kind == ColumnKind::blob || (value.is_text() && (is_ascii(bytes) || is_valid_utf8(bytes)))
             ? std::optional(bytes)
             : std::nullopt;
}

}  // namespace legacy
