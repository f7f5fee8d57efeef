#include "decoders/base/numbers.h"

#include <fast_float/fast_float.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <limits>

#include "decoders/base/ascii.h"

namespace legacy {
namespace {

constexpr int64_t kMaxFixedDigits = 300;

std::string_view take_while(std::string_view& text, bool (*wanted)(char)) {
  const auto count =
      static_cast<size_t>(std::find_if_not(text.begin(), text.end(), wanted) - text.begin());
  const std::string_view taken = text.substr(0, count);
  text.remove_prefix(count);
  return taken;
}

bool take_one_of(std::string_view& text, std::string_view choices) {
  if (text.empty() || !is_one_of(text.front(), choices)) {
    return false;
  }
  text.remove_prefix(1);
  return true;
}

// Saturates far beyond the range of a double.
int64_t exponent_of(const Decimal& decimal) {
  int64_t size = 0;
  for (const char c : decimal.exponent) {
    size = is_digit(c) ? std::min<int64_t>(size * 10 + (c - '0'), 1'000'000'000) : size;
  }
  return decimal.exponent.find('-') == std::string_view::npos ? size : -size;
}

// The digits from the first that is not zero, and how many of them stand before the point.
struct Significand {
  std::string digits;
  int64_t point = 0;
};

Significand significand_of(const Decimal& decimal) {
  std::string digits = concat(decimal.whole, decimal.fraction);
  const size_t zeros = std::min(digits.find_first_not_of('0'), digits.size());
  digits.erase(0, zeros);
  const auto point = static_cast<int64_t>(decimal.whole.size()) - static_cast<int64_t>(zeros);
  return {digits, digits.empty() ? 0 : point + exponent_of(decimal)};
}

std::string with_point(std::string digits, size_t decimals, bool negative) {
  digits.insert(0, decimals + 1 - std::min(digits.size(), decimals + 1), '0');
  negative = negative && digits.find_first_not_of('0') != std::string::npos;
  if (decimals > 0) {
    digits.insert(digits.size() - decimals, 1, '.');
  }
  return negative ? concat('-', digits) : digits;
}

}  // namespace

std::optional<Decimal> parse_decimal(std::string_view text) {
  text = trimmed(trimmed_right(trimmed(text), "*"));
  Decimal decimal;
  decimal.negative = text.starts_with('-');
  take_one_of(text, "+-");
  take_while(text, is_space);
  decimal.whole = take_while(text, is_digit);
  take_while(text, is_space);
  decimal.has_point = take_one_of(text, ".,");
  if (decimal.has_point) {
    decimal.fraction = take_while(text, is_digit);
  }
  decimal.exponent = text;
  if (take_one_of(text, "eE")) {
    take_one_of(text, "+-");
    if (take_while(text, is_digit).empty()) {
      return std::nullopt;
    }
  }
  if (!text.empty() || (decimal.whole.empty() && decimal.fraction.empty())) {
    return std::nullopt;
  }
  return decimal;
}

std::optional<Value> plain_number(std::string_view text) {
  if (text.empty() || text[0] > '9') {
    return std::nullopt;
  }
  int64_t whole = 0;
  if (const auto [end, failure] = std::from_chars(text.data(), text.data() + text.size(), whole);
      failure == std::errc() && end == text.data() + text.size()) {
    return Value::of_integer(whole);
  }
  constexpr std::string_view kWhiteSpace = " \t\n\v\f\r";
  text = trimmed_right(text, kWhiteSpace);
  take_while(text, is_space);
  if (text.find_first_not_of("0123456789+-.eE") != std::string_view::npos) {
    return std::nullopt;
  }
  const auto decimal = parse_decimal(text);
  return decimal ? std::optional(number_of(*decimal)) : std::nullopt;
}

Value number_of(const Decimal& decimal) {
  if (!decimal.has_point && decimal.exponent.empty()) {
    const std::string_view digits = decimal.whole;
    const uint64_t largest =
        uint64_t{std::numeric_limits<int64_t>::max()} + (decimal.negative ? 1 : 0);
    uint64_t size = 0;
    if (std::from_chars(digits.data(), digits.data() + digits.size(), size).ec == std::errc() &&
        size <= largest) {
      return Value::of_integer(static_cast<int64_t>(decimal.negative ? 0 - size : size));
    }
  }
  return Value::of_real(real_of(decimal));
}

double real_of(const Decimal& decimal) {
  // A field is at most 255 bytes wide, so cells never take the heap.
  std::array<char, 260> small;  // NOLINT(cppcoreguidelines-pro-type-member-init)
  std::string large;
  const size_t length =
      decimal.whole.size() + decimal.fraction.size() + decimal.exponent.size() + 1;
  if (length > small.size()) {
    large.resize(length);
  }
  char* const text = large.empty() ? small.data() : large.data();
  char* end = std::copy(decimal.whole.begin(), decimal.whole.end(), text);
  *end++ = '.';
  end = std::copy(decimal.fraction.begin(), decimal.fraction.end(), end);
  std::copy(decimal.exponent.begin(), decimal.exponent.end(), end);

  double size = 0;
  if (fast_float::from_chars(text, text + length, size).ec != std::errc()) {
    size = significand_of(decimal).point > 0 ? std::numeric_limits<double>::infinity() : 0.0;
  }
  return decimal.negative ? 0.0 - size : size;
}

[[gnu::flatten]] Value plain_real(std::string_view text) {
  constexpr uint64_t kSpaces = 0x2020'2020'2020'2020;
  // Counted without a branch that depends on how many there are.
  for (size_t spaces = 8; spaces == 8 && text.size() >= 8; text.remove_prefix(spaces)) {
    spaces = static_cast<size_t>(std::countr_zero(ByteView(text).le<uint64_t>(0) ^ kSpaces)) / 8;
  }
  take_while(text, [](char c) { return c == ' '; });
  const char* const end = text.data() + text.size();
  double number = 0;
  const auto [stop, failure] = fast_float::from_chars(text.data(), end, number);
  return failure == std::errc() && stop == end && std::isfinite(number)
             ? Value::of_finite(number + 0.0)
             : Value();
}

bool loses_digits(const Decimal& decimal) {
  const Significand written = significand_of(decimal);
  const std::string_view digits = trimmed_right(written.digits, "0");
  const double size = std::abs(real_of(decimal));
  if (digits.empty() || std::isinf(size)) {
    return !digits.empty();
  }
  std::array<char, 400> text{};
  const int places = static_cast<int>(std::min<size_t>(digits.size(), kMaxFixedDigits)) - 1;
  const char* end = std::to_chars(text.data(), text.data() + text.size(), size,
                                  std::chars_format::scientific, places)
                        .ptr;
  const auto kept = parse_decimal({text.data(), static_cast<size_t>(end - text.data())});
  return !kept || significand_of(*kept).digits != digits;
}

std::string_view bare_digits(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(' '), text.size()));
  size_t digits = 0;
  size_t points = 0;
  for (const char c : text) {
    digits += is_digit(c) ? 1 : 0;
    points += c == '.' ? 1 : 0;
  }
  return digits > 0 && points <= 1 && digits + points + (text[0] == '-' ? 1 : 0) == text.size()
             ? text
             : "";
}

void write_digits(const Decimal& decimal, std::string& out) {
  out.assign(decimal.negative ? 1 : 0, '-').append(decimal.whole);
  out.append(decimal.has_point ? "." : "").append(decimal.fraction).append(decimal.exponent);
}

std::optional<std::string> fixed_text(const Decimal& decimal, int decimals) {
  auto [digits, point] = significand_of(decimal);
  const int64_t kept = point + decimals;
  if (kept > kMaxFixedDigits) {
    return std::nullopt;
  }
  const auto count = static_cast<size_t>(std::max<int64_t>(kept, 0));
  const bool round_up = kept >= 0 && count < digits.size() && digits[count] >= '5';
  digits.resize(count, '0');
  if (round_up) {
    const size_t last = digits.find_last_not_of('9');
    std::fill(digits.begin() + static_cast<ptrdiff_t>(last + 1), digits.end(), '0');
    if (last == std::string::npos) {
      digits.insert(0, 1, '1');
    } else {
      ++digits[last];
    }
  }
  return with_point(digits, static_cast<size_t>(decimals), decimal.negative);
}

std::string scientific_text(const Decimal& decimal, int places) {
  auto [digits, point] = significand_of(decimal);
  digits.resize(std::max<size_t>(digits.size(), 1), '0');
  const std::string_view all = digits;
  std::string text = fixed_text({false, true, all.substr(0, 1), all.substr(1), {}}, places).value();
  if (text[1] != '.') {  // it was rounded up to 10
    text = concat("1.", std::string(static_cast<size_t>(places), '0'));
    ++point;
  }
  std::string exponent = std::to_string(std::abs(point - 1));
  exponent.insert(0, 3 - std::min<size_t>(exponent.size(), 3), '0');
  return concat(decimal.negative ? "-" : "", text, point > 0 ? "e+" : "e-", exponent);
}

size_t significant_digits(const Decimal& decimal) {
  return std::max<size_t>(trimmed_right(significand_of(decimal).digits, "0").size(), 1);
}

std::string scaled_text(int64_t scaled, int decimals) {
  const auto bits = static_cast<uint64_t>(scaled);
  return with_point(std::to_string(scaled < 0 ? 0 - bits : bits), static_cast<size_t>(decimals),
                    scaled < 0);
}

std::string fixed_digits(double number) {
  std::array<char, 400> text{};
  return {
      text.data(),
      std::to_chars(text.data(), text.data() + text.size(), number, std::chars_format::fixed).ptr};
}

std::string fifteen_digits(double number) {
  std::array<char, 32> text{};
  return {text.data(), std::to_chars(text.data(), text.data() + text.size(), number,
                                     std::chars_format::general, 15)
                           .ptr};
}

std::string number_text(Value number) {
  if (number.kind() == Value::Kind::integer) {
    return std::to_string(number.integer());
  }
  std::array<char, 32> buffer{};
  std::string text(buffer.data(),
                   std::to_chars(buffer.data(), buffer.data() + buffer.size(), number.real()).ptr);
  return text.find_first_of(".en") == std::string::npos ? text + ".0" : text;
}

std::optional<int64_t> exact_integer(Value number) {
  if (number.kind() == Value::Kind::integer) {
    return number.integer();
  }
  const double real = number.real();
  if (number.kind() != Value::Kind::real || real < -0x1p63 || real >= 0x1p63 ||
      std::trunc(real) != real) {
    return std::nullopt;
  }
  return static_cast<int64_t>(real);
}

}  // namespace legacy
