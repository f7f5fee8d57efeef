#include "decoders/text/scoring.h"

#include <algorithm>
#include <array>
#include <optional>
#include <utility>

#include "decoders/base/ascii.h"
#include "decoders/base/error.h"
#include "decoders/text/languages.h"
#include "decoders/text/system_converter.h"
#include "decoders/text/utf8.h"

namespace legacy {
namespace {

constexpr double kImpossible = 16;
constexpr double kForeignLetter = 10;
constexpr double kForeignWord = 3;  // a name from any language, among those of one
constexpr double kAnyLetter = 3;    // where nothing is known of the pair
constexpr double kMostForAsciiPair = 4;
constexpr double kMixedScripts = 8;
constexpr double kSymbolInWord = 5;
constexpr double kLetterAtDigit = 1.5;
constexpr double kEitherCase = 0.7;
constexpr double kChangeOfCase = 5;
constexpr double kSmallAmongCapitals = 2.5;  // as an UPPER() that knows only ASCII leaves it

bool is_alphabetic(char32_t code) {
  const auto in = [code](char32_t first, char32_t last) { return code >= first && code <= last; };
  return code < 0x80 ? is_letter(static_cast<char>(code))
                     : (in(U'À', U'ɏ') && code != U'×' && code != U'÷') || in(U'Ά', U'ԯ') ||
                           in(0x5B0, 0x5EA) || in(0x621, 0x6D3) || in(0xE01, 0xE3A) ||
                           in(0xE40, 0xE4E) || in(0x1E00, 0x1EFF) || in(0xFF66, 0xFF9F);
}

// Only Icelandic has these, so they are unlikely even in a foreign name. In Windows-1252 they stand
// where the Baltic and Turkish pages have everyday letters.
bool is_rare_letter(char32_t small) { return small == U'ð' || small == U'þ'; }

// What a character is to a language.
struct Sign {
  enum class Kind : uint8_t { edge, digit, symbol, lacking, letter };

  Sign() = default;
  Sign(char32_t character, const Language& language) : code(character) {
    if (is_alphabetic(code)) {
      const char32_t small = lower_case(code);
      kind = Kind::letter;
      number = static_cast<uint8_t>(language.letters.find(small) + 1);
      is_capital = small != code || code == U'İ';
      is_rare = is_rare_letter(small);
      has_case = code < 0x530 && code != U'ß';
      is_latin = code < 0x370 || (code >= 0x1E00 && code < 0x1F00);
    } else if (code >= 0x80) {
      kind = code < 0xA0 || code == kReplacement ? Kind::lacking : Kind::symbol;
    } else if (is_digit(static_cast<char>(code))) {
      kind = Kind::digit;
    }
  }
  bool is_letter() const { return kind == Kind::letter; }

  char32_t code = ' ';
  Kind kind = Kind::edge;
  uint8_t number = 0;  // among the language's letters, from 1
  bool is_capital = false;
  bool is_rare = false;
  bool has_case = false;
  bool is_latin = false;
};

// Adds up the cost of a word, a character at a time.
class Speller {
 public:
  explicit Speller(const Language& language) : language_(language) {}

  void add(const Sign& sign) {
    if (sign.is_letter()) {
      note_abbreviation(sign);
      add_letter(sign);
    } else {
      add_other(sign);
    }
    letters_ = sign.is_letter() ? letters_ + 1 : 0;
    last_ = sign;
  }
  double finish() {
    add({});
    return std::exchange(cost_, 0);
  }

 private:
  // Capitals may be an abbreviation or a code, which no spelling governs.
  void note_abbreviation(const Sign& sign) {
    constexpr size_t kLongest = 3;
    constexpr double kAccent = 2.5;
    if (letters_ == 0) {
      as_abbreviation_ =
          cost_ + if_letter_follows_ + 2 + (last_.kind == Sign::Kind::digit ? kLetterAtDigit : 0);
    }
    const bool fits = sign.is_capital && sign.number != 0 && (letters_ < kLongest || sign.is_latin);
    as_abbreviation_ +=
        !fits ? kImpossible : kAnyLetter + (sign.is_latin && sign.code >= 0x80 ? kAccent : 0);
  }

  void add_letter(const Sign& sign) {
    const bool known_pair = sign.number != 0 && (letters_ == 0 || last_.number != 0);
    if (known_pair) {
      const double cost = language_.cost(letters_ == 0 ? 0 : last_.number, sign.number);
      cost_ += std::max(sign.code, last_.code) < 0x80 ? std::min(cost, kMostForAsciiPair) : cost;
    } else {
      cost_ += sign.number == 0 && sign.code >= 0x80
                   ? kForeignLetter + (sign.is_rare ? kAnyLetter : 0)
                   : kAnyLetter;
    }
    cost_ += letters_ > 0 && sign.is_latin != last_.is_latin ? kMixedScripts : 0;
    cost_ += last_.kind == Sign::Kind::digit && sign.code >= 0x80 ? kLetterAtDigit : 0;
    cost_ += std::exchange(if_letter_follows_, 0);
    add_case(sign);
  }

  // Words are in small letters, in capitals, or in small letters after one capital.
  void add_case(const Sign& sign) {
    cased_letters_ = letters_ == 0 ? 0 : cased_letters_;
    if (!sign.has_case) {
      return;
    }
    if (cased_letters_ == 0 || (cased_letters_ == 1 && in_capitals_)) {
      cost_ += kEitherCase;
    } else if (in_capitals_ && !sign.is_capital && sign.code >= 0x80 && last_.code < 0x80) {
      cost_ += kSmallAmongCapitals;
      return;
    } else if (sign.is_capital != in_capitals_) {
      cost_ += kChangeOfCase;
    }
    in_capitals_ = sign.is_capital;
    ++cased_letters_;
  }

  void add_other(const Sign& sign) {
    if (letters_ > 0) {
      cost_ += last_.number != 0 ? language_.cost(last_.number, 0) : kAnyLetter / 2;
      cost_ = std::min(cost_, as_abbreviation_);
      cost_ += sign.kind == Sign::Kind::digit && last_.code >= 0x80 ? kLetterAtDigit : 0;
    }
    if (sign.kind == Sign::Kind::lacking) {
      cost_ += kImpossible;
    } else if (sign.kind != Sign::Kind::symbol) {
      cost_ += sign.code != ' ' && sign.kind != Sign::Kind::digit ? kAnyLetter * 2 : 0;
      if_letter_follows_ = 0;
    } else if (sign.code == last_.code) {
      cost_ += 1;  // a ruled line
    } else {
      const bool as_suffix =
          last_.kind == Sign::Kind::digit || (letters_ == 1 && last_.code < 0x80);
      cost_ += symbol_cost(sign.code, as_suffix);
      if_letter_follows_ += letters_ > 0 && !joins_words(sign.code) ? kSymbolInWord : 0;
    }
  }

  const Language& language_;
  double cost_ = 0;
  double as_abbreviation_ = 0;
  double if_letter_follows_ = 0;
  Sign last_;
  size_t letters_ = 0;  // since the last character that is none
  size_t cased_letters_ = 0;
  bool in_capitals_ = false;
};

// One language in a single-byte page.
class Alphabet {
 public:
  Alphabet(const Language& language, const Encoding& encoding)
      : language_(language), encoding_(encoding) {}

  double cost(std::string_view word) {
    Speller speller(language_);
    for (const char c : word) {
      const auto byte = static_cast<uint8_t>(c);
      if (numbers_[byte] == 0) {
        signs_.emplace_back(encoding_.glyph(byte).code, language_);
        numbers_[byte] = static_cast<uint16_t>(signs_.size());
      }
      speller.add(signs_[numbers_[byte] - 1]);
    }
    return speller.finish();
  }

 private:
  const Language& language_;
  const Encoding& encoding_;
  std::vector<Sign> signs_;
  std::array<uint16_t, 256> numbers_{};  // of each byte's sign, from 1, once it has been met
};

class AlphabeticReading final : public Reading {
 public:
  AlphabeticReading(const Language& language, const Encoding& encoding)
      : Reading(encoding), own_(language, encoding) {
    if (language.is_latin()) {
      any_.emplace(language_named("any Latin"), encoding);
    }
  }

  double cost(std::string_view word) override {
    const double cost = own_.cost(word);
    const bool is_plausible = cost < kForeignWord + 2.5 * static_cast<double>(word.size());
    return any_ && !is_plausible ? std::min(cost, any_->cost(word) + kForeignWord + rarity_of(word))
                                 : cost;
  }

 private:
  double rarity_of(std::string_view word) const {
    constexpr double kRareLetter = 6;
    return kRareLetter *
           static_cast<double>(std::count_if(word.begin(), word.end(), [this](char c) {
             return !is_ascii(c) &&
                    is_rare_letter(lower_case(encoding().glyph(static_cast<uint8_t>(c)).code));
           }));
  }

  Alphabet own_;
  std::optional<Alphabet> any_;
};

// Scripts that have no language here cost the same for each character, as if it were one of sixty.
class Utf8Reading final : public Reading {
 public:
  Utf8Reading(const Language& language, const Encoding& encoding)
      : Reading(encoding), language_(language) {}

  double cost(std::string_view word) override {
    Speller speller(language_);
    double others = 0;
    char32_t last = 0;
    for (const char32_t code : code_points(word)) {
      const bool is_known = code < 0x250 || code == kReplacement ||
                            (code >= 0x2000 && code < 0x2200) ||
                            language_.letters.find(lower_case(code)) != std::u32string_view::npos;
      speller.add(is_known ? Sign(code, language_) : Sign());
      others += is_known ? 0 : cost_of_other(code, last);
      last = code;
    }
    return speller.finish() + others;
  }

 private:
  static double cost_of_other(char32_t code, char32_t last) {
    const auto in = [code](char32_t first, char32_t end) { return code >= first && code <= end; };
    if (in(0x3000, 0x9FFF) || in(0xAC00, 0xD7A3) || in(0xFF00, 0xFFEF) || in(0x1F300, 0x1FAFF)) {
      return 8;
    }
    return in(0x1E00, 0x1EFF) || code >> 7 == last >> 7 ? 4 : 12;
  }

  const Language& language_;
};

class IdeographicReading final : public Reading {
 public:
  // Unless it `converts`, it takes every character for one of the commonest.
  IdeographicReading(const IdeographicLanguage& language, const Encoding& encoding, bool converts)
      : Reading(encoding), language_(language), kana_(language_named("half-width katakana")) {
    if (converts) {
      converter_.emplace(encoding).to_utf8("a", decoded_);  // throws if the system lacks it
    }
  }

  double cost(std::string_view word) override {
    constexpr double kNarrowKana = 4;
    constexpr double kMixedWidths = 4;
    enum class Class : uint8_t { other, letter, narrow, wide };
    Speller narrow(kana_);
    double cost = 1;
    for (Class last = Class::other; !word.empty();) {
      const auto lead = static_cast<uint8_t>(word[0]);
      Class own = is_letter(word[0]) ? Class::letter : Class::other;
      if (language_.code_page == 932 && lead >= 0xA1 && lead <= 0xDF) {
        own = Class::narrow;
        narrow.add({static_cast<char32_t>(0xFF61 + lead - 0xA1), kana_});
        cost += last == Class::narrow ? 0 : kNarrowKana;
      } else {
        narrow.add({});
        own = lead >= 0x80 ? Class::wide : own;
        cost += lead >= 0x80        ? wide_cost(word)
                : is_digit(word[0]) ? 0
                                    : kAnyLetter * (own == Class::letter ? 1 : 2);
      }
      cost += own != last && own != Class::other && last != Class::other ? kMixedWidths : 0;
      last = own;
      word.remove_prefix(1);
    }
    return cost + narrow.finish();
  }

 private:
  // Takes the first byte off the word, if it begins a character of two.
  double wide_cost(std::string_view& word) {
    constexpr double kKana = 4.5;
    constexpr double kFrequent = 6;
    const bool is_japanese = language_.code_page == 932 || language_.code_page == 20932;
    const auto lead = static_cast<uint8_t>(word[0]);
    decoded_.clear();
    if (word.size() < 2) {
      return kImpossible * 0.75;  // a field's end may cut one in two
    }
    if (converter_ && !converter_->to_utf8(word.substr(0, 2), decoded_)) {
      return kImpossible;
    }
    word.remove_prefix(1);
    if (!converter_) {
      return is_japanese ? kKana : kFrequent;
    }
    const char32_t code = first_character(decoded_).code;
    if (code >= U'ぁ' && code <= U'ー') {
      return is_japanese ? kKana : 12;
    }
    if (language_.frequent.find(code) != std::u32string_view::npos) {
      return kFrequent;
    }
    if ((code >= U'\u3000' && code <= U'】') || (code >= U'！' && code <= U'ｚ')) {
      return 6.5;  // punctuation and full-width ASCII
    }
    const bool everyday = lead >= language_.first_everyday_lead &&
                          lead <= language_.last_everyday_lead &&
                          static_cast<uint8_t>(word[0]) >= language_.lowest_everyday_trail;
    // GBK has the traditional characters too, among its rare ones.
    const bool traditional = language_.code_page == 936 && is_frequent_in_traditional(code);
    return everyday || traditional ? 9.2 : 14;
  }

  const IdeographicLanguage& language_;
  std::optional<SystemConverter> converter_;
  const Language& kana_;
  std::string decoded_;
};

Readings ideographic_readings(const Encoding& encoding, bool converts) {
  Readings readings;
  for (const IdeographicLanguage& language : ideographic_languages()) {
    if (language.code_page == encoding.code_page()) {
      readings.push_back(std::make_unique<IdeographicReading>(language, encoding, converts));
    }
  }
  return readings;
}

bool is_written_in(const Language& language, const Encoding& encoding) {
  const auto& pages = language.code_pages;
  return std::find(pages.begin(), pages.end(), encoding.code_page()) != pages.end();
}

}  // namespace

Readings readings_of(const Encoding& encoding, bool of_any_language) {
  Readings readings;
  if (encoding.kind() == Encoding::Kind::multi_byte) {
    try {
      return ideographic_readings(encoding, true);
    } catch (const Error&) {
      return readings;
    }
  }
  for (const Language& language : languages()) {
    if (encoding.kind() == Encoding::Kind::utf8) {
      if (!language.is_latin() || language.code_pages[0] == 0) {
        readings.push_back(std::make_unique<Utf8Reading>(language, encoding));
      }
    } else if (of_any_language || is_written_in(language, encoding)) {
      readings.push_back(std::make_unique<AlphabeticReading>(language, encoding));
    }
  }
  return readings;
}

Readings kindest_readings_of(const Encoding& encoding) {
  return ideographic_readings(encoding, false);
}

const std::vector<const Encoding*>& guessed_encodings() {
  static const auto encodings = [] {
    std::vector<int> pages;
    for (const Language& language : languages()) {
      pages.insert(pages.end(), language.code_pages.begin(), language.code_pages.end());
    }
    for (const IdeographicLanguage& language : ideographic_languages()) {
      pages.push_back(language.code_page);
    }
    std::vector<const Encoding*> list;
    for (const int page : pages) {
      if (const Encoding* each = Encoding::numbered(page);
          each != nullptr && std::find(list.begin(), list.end(), each) == list.end()) {
        list.push_back(each);
      }
    }
    return list;
  }();
  return encodings;
}

}  // namespace legacy
