#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "decoders/base/bytes.h"

namespace legacy {

inline constexpr char32_t kReplacement = 0xFFFD;

struct Utf8Character {
  char32_t code = kReplacement;
  size_t length = 1;  // if invalid, as much as could have begun a character
  bool valid = false;
};

// `text` must not be empty.
Utf8Character first_character(std::string_view text);
bool is_valid_utf8(std::string_view text);
// Whether text that is not ASCII was meant as UTF-8. Writers cut it at the field's width, whether
// or not a character ends there, so `perhaps_cut` is for text such as "caf" and E9.
enum class Utf8Likeness : uint8_t { no, perhaps_cut, yes };
Utf8Likeness utf8_likeness(std::string_view text);
// Without a character that its end cuts in two.
std::string_view without_cut_character(std::string_view text);

// dBASE's editor breaks the lines of a memo with 8D 0A, in any encoding.
bool has_soft_return(std::string_view text);
// With a line feed for each.
std::string without_soft_returns(std::string_view text);

void append_utf8(std::string& out, char32_t code);
std::string utf8_of(std::u32string_view codes);
// With U+FFFD for whatever is invalid.
std::u32string code_points(std::string_view text);
// For text from a file in a message: valid, and with a question mark for each control character.
std::string printable(std::string_view text);
std::string utf8_from_utf16le(ByteView bytes);

// Lower case for the Latin, Greek and Cyrillic letters of the supported code pages.
char32_t lower_case(char32_t code);
std::string case_folded(std::string_view text);

}  // namespace legacy
