// Each candidate, a language in an encoding, is scored by how surprising the sample would be in
// it: the sum of costs, in units of -ln(probability). The least surprising wins.
#include "decoders/text/guess.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <map>
#include <vector>

#include "decoders/base/ascii.h"
#include "decoders/text/languages.h"
#include "decoders/text/system_converter.h"
#include "decoders/text/utf8.h"

namespace legacy {
namespace {

using Words = std::set<std::string, std::less<>>;

constexpr size_t kLongestWord = 96;
constexpr size_t kBytesPerValue = 256;

// What any other encoding must gain over Windows-1252 before it is believed.
constexpr double kOtherEncoding = 4.5;
constexpr double kImpossible = 16;
constexpr double kForeignLetter = 8.5;
constexpr double kUsualSymbol = 5.5;
constexpr double kRareSymbol = 10;
constexpr double kSymbolInWord = 4;
constexpr double kMixedScripts = 6;
constexpr double kAccentedLetter = 2.2;
constexpr double kCapitalAfterSmall = 4.5;
constexpr double kSmallAfterCapitals = 3;
constexpr double kMisspelling = 4;

// What a byte is to a candidate.
struct Sign {
  char32_t letter = 0;  // in lower case; 0 for anything else
  bool capital = false;
  bool vowel = false;
  bool joins_words = false;  // a dash, apostrophe or space
  double cost = 0;
};

bool is_alphabetic(char32_t code) {
  return (code >= U'À' && code <= U'ž' && code != U'×' && code != U'÷') ||
         (code >= U'Ά' && code <= U'ґ');
}

double letter_cost(const Language& language, char32_t letter) {
  double total = 0;
  double own = 0;
  double weight = 1;
  for (const char32_t each : language.letters) {
    weight /= each == U' ' ? 2 : 1;
    total += each == U' ' ? 0 : weight;
    own = each == letter ? weight : own;
  }
  return own > 0 ? std::log(total / own) : kForeignLetter;
}

Sign sign_of(const Encoding::Glyph& glyph, const Language& language) {
  constexpr std::u32string_view kUsualSymbols = U"°ºª§€£©®™«»“”„‘’–—…№²³½¼·´µ±×¿¡•\u00A0";
  constexpr std::u32string_view kJoiners = U"’´–—·\u00A0";
  const char32_t code = glyph.code;
  Sign sign;
  if (code < 0x80 ? is_letter(static_cast<char>(code)) : is_alphabetic(code)) {
    sign.letter = lower_case(code);
    sign.capital = sign.letter != code;
    sign.vowel = is_vowel(sign.letter);
    sign.cost = code < 0x80 ? 0 : letter_cost(language, sign.letter);
  } else if (glyph.lacking) {
    sign.cost = kImpossible;
  } else if (code >= 0x80) {
    sign.cost = kUsualSymbols.find(code) != std::u32string_view::npos ? kUsualSymbol : kRareSymbol;
    sign.joins_words = kJoiners.find(code) != std::u32string_view::npos;
  }
  return sign;
}

class AlphabeticCandidate {
 public:
  AlphabeticCandidate(const Language& language, const Encoding& encoding) : latin_(language.latin) {
    for (size_t byte = 0; byte < signs_.size(); ++byte) {
      signs_[byte] = sign_of(encoding.glyph(static_cast<uint8_t>(byte)), language);
    }
  }

  double cost(std::string_view word) const {
    double cost = 0;
    for (size_t at = 0; at < word.size(); ++at) {
      const Sign& before = sign_at(word, at - 1);
      const Sign& sign = sign_at(word, at);
      const Sign& after = sign_at(word, at + 1);
      if (sign.letter != 0 && before.letter != 0 && std::max(sign.letter, before.letter) >= 0x80) {
        cost += pair_cost(sign_at(word, at - 2), before, sign);
      }
      if (is_ascii(word[at])) {
        continue;
      }
      if (sign.letter != 0) {
        cost += sign.cost + (latin_ ? kAccentedLetter : 0);
        cost += before.letter == 0 && never_starts_word(sign.letter) ? kMisspelling : 0;
        cost += seldom_before(sign.letter, after.letter) ? kMisspelling : 0;
      } else if (at == 0 || word[at - 1] != word[at]) {  // a ruled line counts once
        const bool inside = before.letter != 0 && after.letter != 0 && !sign.joins_words;
        cost += sign.cost + (inside ? kSymbolInWord : 0);
      }
    }
    return cost;
  }

 private:
  // Outside the word, at either end, is a space.
  const Sign& sign_at(std::string_view word, size_t at) const {
    return signs_[at < word.size() ? static_cast<uint8_t>(word[at]) : ' '];
  }

  // For two letters in a row, not both ASCII.
  double pair_cost(const Sign& earlier, const Sign& first, const Sign& second) const {
    double cost = first.vowel != second.vowel ? -0.3 : first.vowel ? 0.9 : 0.4;
    if (!first.vowel && !second.vowel && earlier.letter != 0 && !earlier.vowel) {
      cost += 0.8;
    }
    if (!latin_ && std::min(first.letter, second.letter) < 0x80) {
      cost += kMixedScripts;
    }
    // ß has no capital, so it stands in upper-case words too.
    if (first.letter == U'ß' || second.letter == U'ß') {
      return cost;
    }
    if (!first.capital && second.capital) {
      cost += kCapitalAfterSmall;
    } else if (earlier.capital && first.capital && !second.capital) {
      cost += kSmallAfterCapitals;
    }
    return cost;
  }

  bool latin_;
  std::array<Sign, 256> signs_{};
};

const std::u32string& sorted_frequent(const IdeographicLanguage& language) {
  static const auto by_code_page = [] {
    std::map<int, std::u32string> lists;
    for (const IdeographicLanguage& each : ideographic_languages()) {
      std::u32string& list = lists[each.code_page] = each.frequent;
      std::sort(list.begin(), list.end());
    }
    return lists;
  }();
  return by_code_page.at(language.code_page);
}

class IdeographicCandidate {
 public:
  IdeographicCandidate(const IdeographicLanguage& language, const Encoding& encoding)
      : language_(language), converter_(encoding), frequent_(sorted_frequent(language)) {}

  double cost(std::string_view word) {
    double cost = 0;
    bool after_letter = false;
    while (!word.empty()) {
      size_t length = 1;
      if (!is_ascii(word[0])) {
        cost += character_cost(word, length);
        const bool before_letter = length < word.size() && is_letter(word[length]);
        cost += (after_letter ? 3 : 0) + (before_letter ? 3 : 0);
      }
      after_letter = is_letter(word[0]);
      word.remove_prefix(length);
    }
    return cost;
  }

 private:
  double character_cost(std::string_view word, size_t& length) {
    const bool japanese = language_.code_page == 932;
    const auto lead = static_cast<uint8_t>(word[0]);
    if (japanese && lead >= 0xA1 && lead <= 0xDF) {
      return 5;  // half-width katakana, of which there are 63
    }
    decoded_.clear();
    if (word.size() < 2 || !converter_.to_utf8(word.substr(0, 2), decoded_)) {
      return kImpossible;
    }
    length = 2;
    const char32_t code = first_character(decoded_).code;
    if (code >= U'ぁ' && code <= U'ー') {
      return japanese ? 4.5 : 12;
    }
    if (std::binary_search(frequent_.begin(), frequent_.end(), code)) {
      return 6;
    }
    if ((code >= U'\u3000' && code <= U'】') || (code >= U'！' && code <= U'ｚ')) {
      return 6.5;  // punctuation and full-width ASCII
    }
    const bool everyday = lead >= language_.first_everyday_lead &&
                          lead <= language_.last_everyday_lead &&
                          static_cast<uint8_t>(word[1]) >= language_.lowest_everyday_trail;
    return everyday ? 9.5 : 14;
  }

  const IdeographicLanguage& language_;
  SystemConverter converter_;
  const std::u32string& frequent_;
  std::string decoded_;
};

class Contest {
 public:
  explicit Contest(const Words& words) : words_(words) {}

  template <class Candidate>
  void enter(Candidate& candidate, const Encoding& encoding) {
    double cost = encoding.code_page() == 1252 ? 0 : kOtherEncoding;
    for (auto word = words_.begin(); word != words_.end() && cost < lowest_; ++word) {
      cost += candidate.cost(*word);
    }
    if (cost < lowest_) {
      lowest_ = cost;
      winner_ = &encoding;
    }
  }

  const Encoding* winner() const { return winner_; }

 private:
  const Words& words_;
  double lowest_ = std::numeric_limits<double>::infinity();
  const Encoding* winner_ = nullptr;
};

// The same for every sample, so made once.
const std::vector<std::pair<AlphabeticCandidate, const Encoding*>>& alphabetic_candidates() {
  static const auto candidates = [] {
    std::vector<std::pair<AlphabeticCandidate, const Encoding*>> list;
    for (const Language& language : languages()) {
      for (const int code_page : language.code_pages) {
        if (const Encoding* encoding = Encoding::numbered(code_page)) {
          list.emplace_back(AlphabeticCandidate(language, *encoding), encoding);
        }
      }
    }
    return list;
  }();
  return candidates;
}

}  // namespace

void EncodingGuess::add(ByteView value) {
  std::string_view text = value.chars();
  if (is_ascii(text)) {
    return;
  }
  // No supported encoding has a byte under '0' inside a character.
  const auto splits = [](char c) { return static_cast<uint8_t>(c) < '0'; };
  const size_t limit = std::min(kSampleBytes, bytes_ + kBytesPerValue);
  while (!text.empty() && bytes_ < limit) {
    const auto length =
        static_cast<size_t>(std::find_if(text.begin(), text.end(), splits) - text.begin());
    // dBASE's editor puts 8D 0A, a soft line break, in memos of any encoding.
    const bool soft_break = length > 0 && text.substr(length - 1, 2) == "\x8D\n";
    const std::string_view word =
        text.substr(0, std::min(length - (soft_break ? 1 : 0), kLongestWord));
    if (!is_ascii(word) && words_.emplace(word).second) {
      bytes_ += word.size();
    }
    text.remove_prefix(std::min(length + 1, text.size()));
  }
}

bool EncodingGuess::looks_like_utf8() const {
  size_t valid = 0;
  size_t invalid = 0;
  size_t cut_short = 0;
  for (std::string_view word : words_) {
    while (!word.empty()) {
      const Utf8Character character = first_character(word);
      // Writers cut text at the field's width, whether or not a character ends there.
      const bool at_end = character.length == word.size() && static_cast<uint8_t>(word[0]) >= 0xC2;
      (character.valid ? valid : at_end ? cut_short : invalid) += is_ascii(word[0]) ? 0 : 1;
      word.remove_prefix(character.length);
    }
  }
  return valid > invalid * 20 + cut_short;
}

EncodingChoice EncodingGuess::result() const {
  if (words_.empty()) {
    return {&Encoding::undecided(), EncodingSource::fallback};
  }
  if (looks_like_utf8()) {
    return {Encoding::numbered(65001), EncodingSource::guess};
  }
  Contest contest(words_);
  for (const auto& [candidate, encoding] : alphabetic_candidates()) {
    contest.enter(candidate, *encoding);
  }
  for (const IdeographicLanguage& language : ideographic_languages()) {
    const Encoding& encoding = *Encoding::numbered(language.code_page);
    try {
      IdeographicCandidate candidate(language, encoding);
      contest.enter(candidate, encoding);
    } catch (const Error&) {
      continue;  // the system lacks this converter
    }
  }
  return {contest.winner(), EncodingSource::guess};
}

}  // namespace legacy
