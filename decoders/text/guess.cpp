#include "decoders/text/guess.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "decoders/base/ascii.h"
#include "decoders/text/contest.h"
#include "decoders/text/languages.h"
#include "decoders/text/scoring.h"
#include "decoders/text/text_decoder.h"
#include "decoders/text/utf8.h"

namespace legacy {
namespace {

using contest::is_text;
using contest::kMostPerByteOfText;
using contest::likeliest;
using contest::loses_bytes;
using contest::Sample;
using contest::Score;
using contest::score;
using contest::winner;
using contest::Word;

constexpr size_t kLongestWord = 96;
constexpr size_t kBytesPerValue = 256;

// What it takes to overrule a claim: in all, and for each byte outside ASCII.
constexpr double kMarginForUtf8 = 9;
constexpr double kOverwhelming = 30;
constexpr double kOverwhelmingPerByte = 3;
constexpr double kLeastWordsToOverrule = 2.5;
// What it takes for a warning.
constexpr double kLikelier = 8;

// Letters and accents of a Latin script that is not known here, such as Vietnamese or Maltese.
bool reads_as_other_latin(const Sample& sample, const Encoding& encoding) {
  double letters = 0;
  for (const Word& word : sample.words) {
    for (const uint8_t byte : ByteView(word.text)) {
      const char32_t code =
          encoding.kind() == Encoding::Kind::single_byte ? encoding.glyph(byte).code : 0;
      const bool is_latin = (code >= U'À' && code < 0x250 && code != U'×' && code != U'÷') ||
                            (code >= 0x300 && code < 0x370) || (code >= 0x1E00 && code < 0x1F00);
      letters += is_latin ? word.weight : 0;
    }
  }
  return letters >= 0.95 * sample.high_bytes && sample.high_bytes < 0.7 * sample.bytes;
}

const Encoding& plain_utf8() { return *Encoding::numbered(65001); }

// Text in another encoding is seldom valid UTF-8, but a short one can be.
bool utf8_beats(const Sample& sample, const Encoding& other, double margin) {
  constexpr double kBytesPastChance = 64;
  const Score utf8 = score(sample, plain_utf8());
  const Score own = score(sample, other);
  return own.reading ? utf8.cost < own.cost - margin : sample.high_bytes > kBytesPastChance;
}

// Null unless another encoding reads it far better, as text. A warning needs less `certainty`.
const Encoding* overruling(const Sample& sample, const Encoding& claimed, CodePages pages,
                           double certainty = 1) {
  constexpr int kGb18030 = 54936;
  const std::vector<const Encoding*>& usual = guessed_encodings();
  const bool is_rare = std::find(usual.begin(), usual.end(), &claimed) == usual.end();
  if (sample.weight < kLeastWordsToOverrule || (is_rare && reads_as_other_latin(sample, claimed))) {
    return nullptr;
  }
  const Score own =
      score(sample, claimed.code_page() == kGb18030 ? *Encoding::numbered(936) : claimed);
  const double limit =
      own.cost - certainty * std::max(kOverwhelming, kOverwhelmingPerByte * sample.high_bytes);
  // No text costs so little, so there is no need to try the others.
  if (!own.reading || limit < 1.5 * sample.bytes) {
    return nullptr;
  }
  const Score best = winner(sample, pages, limit);
  return is_text(sample, best) ? &best.encoding() : nullptr;
}

// The encoding of those words that `usual` reads badly, if they are text in another.
const Encoding* minority(const Sample& sample, Reading& usual, CodePages pages) {
  std::vector<std::string_view> odd;
  for (const Word& word : sample.words) {
    if (usual.cost(word.text) > kLikelier + 3 * static_cast<double>(word.text.size())) {
      odd.push_back(word.text);
    }
  }
  return overruling(Sample(odd), usual.encoding(), pages, 0.6);
}

// A DOS program and a Windows one may have shared the table. Then a single word is evidence enough,
// if it is garbage in the one page and plain text in the other.
const Encoding* sibling_among(const Sample& sample, Reading& usual) {
  constexpr double kPlainlyBetter = 9;
  const Encoding* sibling = sibling_of(usual.encoding());
  if (sibling == nullptr) {
    return nullptr;
  }
  const Readings readings = readings_of(*sibling, false);
  for (const Word& word : sample.words) {
    const auto letters = static_cast<double>(
        std::count_if(word.text.begin(), word.text.end(), [](char c) { return !is_digit(c); }));
    const double limit =
        std::min(usual.cost(word.text) - kPlainlyBetter, kMostPerByteOfText * (letters + 1));
    if (letters >= 4 && std::any_of(readings.begin(), readings.end(), [&](const auto& reading) {
          return reading->cost(word.text) < limit;
        })) {
      return sibling;
    }
  }
  return nullptr;
}

// No encoding has these inside a character, and no one types them.
bool has_controls(std::string_view text) {
  return std::any_of(text.begin(), text.end(), [](char c) {
    return c == 0x7F || (c > 0 && c < ' ' && c != '\t' && c != '\n' && c != '\r');
  });
}

}  // namespace

const Encoding* sibling_of(const Encoding& encoding) {
  constexpr std::pair<int, int> kSiblings[] = {{1252, 850}, {1252, 437}, {1250, 852},
                                               {1251, 866}, {1253, 737}, {1254, 857},
                                               {1255, 862}, {1256, 720}, {1257, 775}};
  for (const auto& [windows, dos] : kSiblings) {
    if (encoding.code_page() == windows || encoding.code_page() == dos) {
      return Encoding::numbered(encoding.code_page() == windows ? dos : windows);
    }
  }
  return nullptr;
}

void EncodingGuess::add(ByteView value, std::optional<size_t> column) {
  std::string_view text = value.chars();
  if (is_ascii(text)) {
    return;
  }
  ColumnWords* const own = column ? &columns_[*column] : nullptr;
  if (own != nullptr) {
    // So that scrambled bytes do not fill the sample.
    constexpr size_t kValuesToTell = 16;
    ++own->values;
    own->with_controls += has_controls(text) ? 1 : 0;
    if (own->is_masked() && own->words.size() >= kValuesToTell) {
      return;
    }
  }
  // dBASE's editor puts 8D 0A, a soft line break, in memos of any encoding.
  std::string unbroken;
  if (has_soft_return(text) && !is_valid_utf8(text)) {
    text = unbroken = without_soft_returns(text);
  }
  const Utf8Likeness likeness = utf8_likeness(text);
  Pool& pool = likeness == Utf8Likeness::yes ? utf8_ : others_;
  pool.values += is_ascii(text) || likeness == Utf8Likeness::perhaps_cut ? 0 : 1;
  // No supported encoding has a byte under '0' inside a character, nor one that is guessed a digit.
  const auto splits = [](char c) { return static_cast<uint8_t>(c) < '0'; };
  const size_t limit = std::min(most_bytes_, pool.bytes + kBytesPerValue);
  std::string word;
  while (!text.empty() && pool.bytes < limit) {
    const auto length =
        static_cast<size_t>(std::find_if(text.begin(), text.end(), splits) - text.begin());
    word.clear();
    for (const char c : text.substr(0, std::min(length, kLongestWord))) {
      if (!is_digit(c) || !word.ends_with('0')) {
        word += is_digit(c) ? '0' : c;
      }
    }
    if (!is_ascii(word) && pool.words.insert(word).second) {
      pool.bytes += word.size();
      if (own != nullptr && &pool == &others_) {
        own->words.push_back(word);
      }
    }
    text.remove_prefix(std::min(length + 1, text.size()));
  }
}

void EncodingGuess::drop(const ColumnWords& column) {
  for (const std::string& word : column.words) {
    others_.bytes -= others_.words.erase(word) * word.size();
  }
  others_.values -= std::min(others_.values, std::min(column.values, column.words.size()));
}

// Control characters give most of them away. The rest are looked for only if the whole is no text.
void EncodingGuess::drop_scrambled(bool thoroughly) {
  const auto drop_where = [this](const auto& is_scrambled) {
    std::vector<const ColumnWords*> scrambled;
    size_t words = 0;
    for (const auto& [number, column] : columns_) {
      if (!column.words.empty() && is_scrambled(column)) {
        scrambled.push_back(&column);
        words += column.words.size();
      }
    }
    if (words < others_.words.size() + utf8_.words.size()) {
      std::for_each(scrambled.begin(), scrambled.end(),
                    [this](const ColumnWords* column) { drop(*column); });
      std::erase_if(columns_, [&](const auto& each) {
        return std::find(scrambled.begin(), scrambled.end(), &each.second) != scrambled.end();
      });
    }
  };
  drop_where([](const ColumnWords& column) { return column.is_masked(); });
  const auto is_no_text = [this](const Sample& sample) {
    return !is_text(sample, winner(sample, pages_));
  };
  constexpr size_t kMostColumnsTried = 16;
  if (thoroughly && columns_.size() > 1 && columns_.size() <= kMostColumnsTried &&
      !others_.words.empty() && is_no_text(Sample(others_.words))) {
    drop_where([&](const ColumnWords& column) { return is_no_text(Sample(column.words)); });
  }
}

bool EncodingGuess::is_thin() const {
  constexpr double kEnoughWords = 5;
  return utf8_.words.empty() && !others_.words.empty() &&
         Sample(others_.words).weight < kEnoughWords;
}

bool EncodingGuess::allows(const Encoding& other, const Encoding& chosen) const {
  const Sample all(others_.words);
  const Score theirs =
      score(all, other.kind() == Encoding::Kind::utf8_or_other ? other.other() : other);
  return theirs.reading && theirs.cost < score(all, chosen).cost + kLikelier &&
         !loses_bytes(all, other);
}

const Encoding& EncodingGuess::for_utf8() const {
  return Encoding::utf8_or(others_.words.empty() ? *Encoding::numbered(1252)
                                                 : likeliest(Sample(others_.words), pages_));
}

EncodingChoice EncodingGuess::result(EncodingChoice claim) const {
  if (claim.encoding == nullptr) {
    if (utf8_.words.empty() && others_.words.empty()) {
      return {&Encoding::undecided(), EncodingSource::fallback};
    }
    if (is_mostly_utf8() && others_.values * 4 <= utf8_.values) {
      return {&for_utf8(), EncodingSource::guess};
    }
    const Encoding& best = likeliest(Sample(others_.words, utf8_.words), pages_);
    const bool utf8 =
        is_mostly_utf8() && utf8_beats(Sample(utf8_.words), best, -handicap_of(best.code_page()));
    return {utf8 ? &for_utf8() : &best, EncodingSource::guess};
  }
  if (claim.encoding->kind() == Encoding::Kind::utf8) {
    if (others_.values <= utf8_.values) {
      return {&for_utf8(), claim.source};
    }
    const Encoding& best = likeliest(Sample(others_.words), pages_);
    return {utf8_.words.empty() ? &best : &Encoding::utf8_or(best), EncodingSource::content};
  }
  if (is_mostly_utf8() && utf8_beats(Sample(utf8_.words), *claim.encoding, kMarginForUtf8)) {
    return {others_.values > 0 ? &Encoding::utf8_or(*claim.encoding) : &for_utf8(),
            EncodingSource::content};
  }
  const Encoding* other = overruling(Sample(others_.words, utf8_.words), *claim.encoding, pages_);
  return other != nullptr ? EncodingChoice{other, EncodingSource::content} : claim;
}

bool EncodingGuess::reads_as_text(const Encoding& encoding) const {
  const Sample all(others_.words, utf8_.words);
  return encoding.kind() == Encoding::Kind::utf8_or_other || is_text(all, score(all, encoding));
}

std::optional<std::string> EncodingGuess::doubt(EncodingChoice choice) const {
  const Encoding& chosen = *choice.encoding;
  const auto mixture = [](std::string_view most, std::string_view some) {
    return concat("its text mixes ", most, " and ", some);
  };
  if (chosen.kind() == Encoding::Kind::utf8_or_other && others_.values > 0) {
    return {concat(mixture("utf-8", chosen.other().name()),
                   "; each value is read as the one that it fits")};
  }
  if (chosen.kind() != Encoding::Kind::single_byte && chosen.kind() != Encoding::Kind::multi_byte) {
    return {};
  }
  const Sample all(others_.words, utf8_.words);
  const Score own = score(all, chosen);
  if (!own.reading || all.words.empty()) {
    return {};
  }
  const Sample valid(utf8_.words);
  const bool some_utf8 = !valid.words.empty() && is_text(valid, score(valid, plain_utf8())) &&
                         utf8_beats(valid, chosen, is_mostly_utf8() ? 0 : kOverwhelming / 2);
  const Encoding* some = some_utf8 ? &plain_utf8() : minority(all, *own.reading, pages_);
  const Score best = winner(all, pages_, own.cost - kLikelier);
  const Encoding* likelier = some_utf8 && is_mostly_utf8() ? &plain_utf8()
                             : is_text(all, best)          ? &best.encoding()
                                                           : nullptr;
  if (likelier != nullptr &&
      (likelier == &plain_utf8() || minority(all, *best.reading, pages_) == nullptr)) {
    return {concat("it is read as ", chosen.name(), ", but its text looks more like ",
                   likelier->name(), "; look at it, and give encoding= if so")};
  }
  some = some != nullptr ? some : likelier != nullptr ? likelier : sibling_among(all, *own.reading);
  if (some != nullptr) {
    return {concat(mixture(chosen.name(), some->name()),
                   "; all is read as the first, so read the other rows with encoding=")};
  }
  return {};
}

}  // namespace legacy
