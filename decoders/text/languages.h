#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string_view>

// The data behind the guess of an encoding. None of it is drawn from test files.
namespace legacy {

// How letters follow each other in a language. make_letter_pairs.py counts that.
struct Language {
  static constexpr double kCostStep = 0.4;

  bool is_latin() const { return letters[0] == U'a'; }
  // -ln of the probability that `second` follows `first`. 0 is the edge of a word, 1 the first
  // letter.
  double cost(size_t first, size_t second) const {
    return (pairs[first * (letters.size() + 1) + second] - '@') * kCostStep;
  }

  std::string_view name;
  std::array<int, 3> code_pages;  // 0 for none
  std::u32string_view letters;    // in lower case
  std::string_view pairs;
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

const Language& language_named(std::string_view name);
bool is_frequent_in_traditional(char32_t character);

// What an encoding must gain over Windows-1252 before it is believed, in the same unit.
double handicap_of(int code_page);
// The cost of a character that is no letter; and of one that follows a digit or a lone letter, as
// in 2º or N°.
double symbol_cost(char32_t symbol, bool as_suffix);
// True for dashes, apostrophes and the like, which may stand inside a word.
bool joins_words(char32_t symbol);

}  // namespace legacy
