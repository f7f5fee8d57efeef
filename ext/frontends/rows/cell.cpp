#include "ext/frontends/rows/cell.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <chrono>
#include <cmath>

#include "ext/frontends/support/text.h"

namespace frontend {
namespace {

bool is_decimal_digit(char c) { return c >= '0' && c <= '9'; }

size_t skip_digits(std::string_view& text) {
  const auto count = static_cast<size_t>(
      std::find_if_not(text.begin(), text.end(), is_decimal_digit) - text.begin());
  text.remove_prefix(count);
  return count;
}

bool skip_one_of(std::string_view& text, char one, char other) {
  const bool found = text.starts_with(one) || text.starts_with(other);
  text.remove_prefix(found ? 1 : 0);
  return found;
}

// Without zeros at either end.
std::string significant_digits(std::string_view number) {
  std::string digits(number.substr(0, number.find_first_of("eE")));
  std::erase_if(digits, [](char c) { return !is_decimal_digit(c); });
  digits.erase(digits.find_last_not_of('0') + 1);
  return digits.erase(0, digits.find_first_not_of('0'));
}

// A 9 in `form` stands for any digit.
bool has_form(std::string_view text, std::string_view form) {
  return std::equal(text.begin(), text.end(), form.begin(), form.end(), [](char c, char wanted) {
    return wanted == '9' ? is_decimal_digit(c) : c == wanted;
  });
}

int number_at(std::string_view text, size_t at, size_t count) {
  int number = 0;
  for (const char digit : text.substr(std::min(at, text.size()), count)) {
    number = number * 10 + (digit - '0');
  }
  return number;
}

}  // namespace

void append_plain(const Cell& cell, std::string& out) {
  std::array<char, 32> buffer{};
  char* const limit = buffer.data() + buffer.size();
  if (cell.type == Cell::Type::integer) {
    out.append(buffer.data(), std::to_chars(buffer.data(), limit, cell.integer).ptr);
  } else if (cell.type == Cell::Type::real) {
    const bool is_ordinary =
        cell.real == 0 || (std::abs(cell.real) >= 1e-5 && std::abs(cell.real) < 1e16);
    char* const end =
        std::to_chars(buffer.data(), limit, cell.real,
                      is_ordinary ? std::chars_format::fixed : std::chars_format::scientific)
            .ptr;
    out.append(buffer.data(), end)
        .append(is_ordinary && std::find(buffer.data(), end, '.') == end ? ".0" : "");
  } else if (cell.type == Cell::Type::blob) {
    append_hex(cell.bytes, out);
  } else {
    out += cell.bytes;
  }
}

std::string plain_text(const Cell& cell) {
  std::string text;
  append_plain(cell, text);
  return text;
}

std::optional<Digits> Digits::in(std::string_view text) {
  constexpr size_t kMostExponentDigits = 3;
  std::string_view rest = text;
  skip_one_of(rest, '+', '-');
  size_t digits = skip_digits(rest);
  digits += skip_one_of(rest, '.', '.') ? skip_digits(rest) : 0;
  if (skip_one_of(rest, 'e', 'E')) {
    skip_one_of(rest, '+', '-');
    const size_t exponent_digits = skip_digits(rest);
    digits = exponent_digits > 0 && exponent_digits <= kMostExponentDigits ? digits : 0;
  }
  return digits > 0 && rest.empty() ? std::optional(Digits(text.substr(text[0] == '+' ? 1 : 0)))
                                    : std::nullopt;
}

std::optional<int64_t> Digits::integer() const {
  int64_t number = 0;
  const auto [end, error] = std::from_chars(text_.data(), text_.data() + text_.size(), number);
  return error == std::errc() && end == text_.data() + text_.size() ? std::optional(number)
                                                                    : std::nullopt;
}

double Digits::real() const {
  double number = 0;
  const bool in_range =
      std::from_chars(text_.data(), text_.data() + text_.size(), number).ec == std::errc();
  return in_range ? number : std::strtod(std::string(text_).c_str(), nullptr);
}

bool Digits::survives_as_real() const {
  constexpr size_t kAlwaysKept = 15;
  if (text_.size() <= kAlwaysKept && text_.find_first_of("eE") == std::string_view::npos) {
    return true;
  }
  const std::string digits = significant_digits(text_);
  std::array<char, 400> buffer{};
  const auto [end, error] = std::to_chars(buffer.data(), buffer.data() + buffer.size(), real(),
                                          std::chars_format::scientific,
                                          std::max(static_cast<int>(digits.size()) - 1, 0));
  return error == std::errc() && significant_digits(std::string(buffer.data(), end)) == digits;
}

std::optional<int64_t> days_since_1970(std::string_view date) {
  if (!has_form(date, "9999-99-99") || date.starts_with("0000")) {
    return std::nullopt;
  }
  const auto day =
      std::chrono::year(number_at(date, 0, 4)) / number_at(date, 5, 2) / number_at(date, 8, 2);
  return day.ok() ? std::optional<int64_t>(std::chrono::sys_days(day).time_since_epoch().count())
                  : std::nullopt;
}

std::optional<int64_t> milliseconds_of(std::string_view time) {
  if ((!has_form(time, "99:99:99") && !has_form(time, "99:99:99.999")) || time >= "24" ||
      time[3] > '5' || time[6] > '5') {
    return std::nullopt;
  }
  return ((number_at(time, 0, 2) * 60 + number_at(time, 3, 2)) * 60 + number_at(time, 6, 2)) *
             1000 +
         number_at(time, 9, 3);
}

std::optional<int64_t> milliseconds_since_1970(std::string_view timestamp) {
  constexpr size_t kDateBytes = 10;
  const std::optional<int64_t> days = days_since_1970(timestamp.substr(0, kDateBytes));
  const std::optional<int64_t> time = timestamp.size() > kDateBytes && timestamp[kDateBytes] == ' '
                                          ? milliseconds_of(timestamp.substr(kDateBytes + 1))
                                          : std::nullopt;
  return days && time ? std::optional(*days * kMillisecondsPerDay + *time) : std::nullopt;
}

}  // namespace frontend
