#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>

// Character tests that, unlike <cctype>, do not depend on the host's locale.
namespace legacy {

constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr bool is_space(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }
constexpr bool is_ascii(char c) { return static_cast<uint8_t>(c) < 0x80; }
constexpr char lower(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c + 32) : c; }
constexpr char upper(char c) { return c >= 'a' && c <= 'z' ? static_cast<char>(c - 32) : c; }
constexpr bool is_letter(char c) { return lower(c) >= 'a' && lower(c) <= 'z'; }

constexpr bool is_in_word(char c) {
  return is_letter(c) || is_digit(c) || c == '_' || !is_ascii(c);
}

inline bool is_ascii(std::string_view text) {
  const auto word_at = [text](size_t at) {
    uint64_t word = 0;
    std::memcpy(&word, text.data() + at, sizeof word);
    return word;
  };
  if (text.size() < 8) {
    return std::all_of(text.begin(), text.end(), [](char c) { return is_ascii(c); });
  }
  uint64_t seen = word_at(text.size() - 8);
  for (size_t at = 0; at + 8 < text.size(); at += 8) {
    seen |= word_at(at);
  }
  return (seen & 0x8080808080808080) == 0;
}

inline bool all_digits(std::string_view text) {
  return std::all_of(text.begin(), text.end(), is_digit);
}

inline std::string lowered(std::string_view text) {
  std::string result(text);
  std::transform(result.begin(), result.end(), result.begin(), lower);
  return result;
}

inline std::string uppered(std::string_view text) {
  std::string result(text);
  std::transform(result.begin(), result.end(), result.begin(), upper);
  return result;
}

inline bool equal_ignoring_case(std::string_view a, std::string_view b) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end(),
                    [](char x, char y) { return lower(x) == lower(y); });
}

// Unlike string_view's searches, this is no call into the C library for each character.
constexpr bool is_one_of(char c, std::string_view choices) {
  return std::find(choices.begin(), choices.end(), c) != choices.end();
}

// Without the run of `padding` characters at its end.
inline std::string_view trimmed_right(std::string_view text, std::string_view padding) {
  while (!text.empty() && is_one_of(text.back(), padding)) {
    text.remove_suffix(1);
  }
  return text;
}

// Without white space and NULs at either end.
inline std::string_view trimmed(std::string_view text) {
  const auto is_blank = [](char c) { return is_space(c) || c == '\0'; };
  while (!text.empty() && is_blank(text.back())) {
    text.remove_suffix(1);
  }
  while (!text.empty() && is_blank(text.front())) {
    text.remove_prefix(1);
  }
  return text;
}

inline std::string replace_all(std::string_view text, char old, std::string_view replacement) {
  std::string result;
  for (const char& c : text) {
    result += c == old ? replacement : std::string_view(&c, 1);
  }
  return result;
}

// True if `word` is one of `words`, which are split by single spaces.
inline bool lists_word(std::string_view words, std::string_view word) {
  while (!words.empty()) {
    const std::string_view first = words.substr(0, words.find(' '));
    if (first == word) {
      return true;
    }
    words.remove_prefix(std::min(first.size() + 1, words.size()));
  }
  return false;
}

}  // namespace legacy
