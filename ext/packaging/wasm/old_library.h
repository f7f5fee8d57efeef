// What C++20 has and an older libc++ lacks: version 13 comes with Debian's Emscripten. meson.build
// includes this before every source if the library cannot print a double.
#pragma once

#include <algorithm>
#include <charconv>
#include <cmath>
#include <compare>
#include <cstdio>
#include <cstdlib>
#include <string>
#include <vector>

namespace std {

template <class To, class From>
constexpr To bit_cast(const From& from) noexcept {
  return __builtin_bit_cast(To, from);
}

namespace ranges {
template <class Range, class Item>
constexpr auto count(const Range& range, const Item& item) {
  return std::count(range.begin(), range.end(), item);
}
}  // namespace ranges

template <class Item>
strong_ordering operator<=>(const vector<Item>& a, const vector<Item>& b) {
  const auto [x, y] = mismatch(a.begin(), a.end(), b.begin(), b.end());
  return x != a.end() && y != b.end() ? *x <=> *y : a.size() <=> b.size();
}

inline to_chars_result __copy_chars(char* first, char* last, const string& text) {
  return text.size() > static_cast<size_t>(last - first)
             ? to_chars_result{last, errc::value_too_large}
             : to_chars_result{first + text.copy(first, text.size()), errc()};
}

inline string __printed(double number, chars_format format, int precision) {
  const char* form = format == chars_format::fixed        ? "%.*f"
                     : format == chars_format::scientific ? "%.*e"
                                                          : "%.*g";
  string text(static_cast<size_t>(precision) + 320, ' ');
  text.resize(static_cast<size_t>(snprintf(text.data(), text.size(), form, precision, number)));
  return text;
}

// From library.js: how many digits it takes to tell a finite number from its neighbours.
extern "C" int legacy_shortest_digits(double number);

inline string __shortest(double number, chars_format format) {
  const int places = isfinite(number) ? legacy_shortest_digits(number) - 1 : 0;
  const string text = __printed(number, chars_format::scientific, places);
  return format == chars_format::scientific || !isfinite(number)
             ? text
             : __printed(number, format, max(places - atoi(&text[text.find('e') + 1]), 0));
}

inline to_chars_result to_chars(char* first, char* last, double number, chars_format format,
                                int precision) {
  return __copy_chars(first, last, __printed(number, format, precision));
}

inline to_chars_result to_chars(char* first, char* last, double number, chars_format format) {
  return __copy_chars(first, last, __shortest(number, format));
}

inline to_chars_result to_chars(char* first, char* last, double number) {
  const string fixed = __shortest(number, chars_format::fixed);
  const string scientific = __shortest(number, chars_format::scientific);
  return __copy_chars(first, last, fixed.size() <= scientific.size() ? fixed : scientific);
}

}  // namespace std
