#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string_view>

// General facts about written languages, for guessing an encoding. None is drawn from test files.
namespace legacy {

struct Language {
  // Latin: ASCII letters with some others among them. Otherwise whole words are outside ASCII.
  bool latin;
  // The lower-case letters outside ASCII, in groups split by spaces. Each group's letters are
  // about half as frequent as those of the group before.
  std::u32string_view letters;
  std::array<int, 3> code_pages;  // 0 for none
};

struct IdeographicLanguage {
  int code_page;
  // The lead bytes of the characters in everyday use, which the standards keep together.
  uint8_t first_everyday_lead;
  uint8_t last_everyday_lead;
  uint8_t lowest_everyday_trail;
  // A few hundred characters that make up much of all text, names and addresses included.
  std::u32string_view frequent;
};

std::span<const Language> languages();
std::span<const IdeographicLanguage> ideographic_languages();

// All three take lower case.
bool is_vowel(char32_t letter);
bool never_starts_word(char32_t letter);
// True if spelling rules make `letter` unlikely before `next`, which is 0 at the end of a word.
bool seldom_before(char32_t letter, char32_t next);

}  // namespace legacy
