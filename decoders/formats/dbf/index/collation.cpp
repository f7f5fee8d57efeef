#include "decoders/formats/dbf/index/collation.h"

#include "decoders/base/ascii.h"
#include "decoders/base/bytes.h"
#include "decoders/text/utf8.h"

namespace legacy::dbf {
namespace {

constexpr char kLeastWeight = 0x10;
constexpr char kWeightOfCh = 0x63;
constexpr char kWeightOfLl = 0x6E;
constexpr char kWeightOfEnye = 0x71;

// The characters with the weights from 0x11 on. A NUL holds a place for a Spanish letter, or none.
constexpr std::u16string_view kInOrder(
    u" !\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~"
    u"ƒ…†‡ˆ‰•˜™¡¢£¤¥¦§¨©ª¬®¯°±´µ¶·¸º¼½¾¿×÷"
    u"0123456789abc\0dðefghijkl\0mn\0opqrstu\0vwxyz\0\0ø",
    0x81 - 0x10);

struct Likeness {
  std::u16string_view characters;
  std::u16string_view spelled;  // what each of them counts as
};

constexpr Likeness kLikenesses[] = {{u"\t", u" "},       {u"„“”«»", u"\""}, {u"‚‹‘’›", u"'"},
                                    {u"–—\u00AD", u"-"}, {u"¹", u"1"},      {u"²", u"2"},
                                    {u"³", u"3"},        {u"æ", u"ae"},     {u"œ", u"oe"},
                                    {u"þ", u"th"},       {u"ß", u"ss"}};

// Each letter with its accents from 1 on: acute, grave, circumflex, diaeresis, tilde, ring,
// cedilla, caron.
constexpr std::u16string_view kAccented[] = {u"aáàâäãå",   u"c______ç", u"eéèêë",
                                             u"iíìîï",     u"n____ñ",   u"oóòôöõ",
                                             u"s_______š", u"uúùûü",    u"yý__ÿ"};

void weigh(char16_t character, std::string& letters, std::string& accents) {
  for (const std::u16string_view family : kAccented) {
    if (const size_t accent = family.find(character);
        accent != std::u16string_view::npos && character != u'_') {
      accents += static_cast<char>(accent);
      character = family[0];
    }
  }
  const size_t place = character != 0 ? kInOrder.find(character) : std::u16string_view::npos;
  letters += place != std::u16string_view::npos ? static_cast<char>(0x11 + place) : kLeastWeight;
}

}  // namespace

std::array<Collation::Weights, 256> Collation::weights_in_1252(bool spanish) {
  std::array<Weights, 256> all;
  for (size_t byte = 0; byte < all.size(); ++byte) {
    const auto character = static_cast<char16_t>(
        lower_case(Encoding::numbered(1252)->glyph(static_cast<uint8_t>(byte)).code));
    std::u16string_view spelled(&character, 1);
    for (const Likeness& likeness : kLikenesses) {
      spelled = likeness.characters.find(character) != std::u16string_view::npos ? likeness.spelled
                                                                                 : spelled;
    }
    for (const char16_t each : spelled) {
      weigh(each, all[byte].letters, all[byte].accents);
    }
  }
  all[0xA0] = {"\x20", "\x01"};
  if (spanish) {
    all[0xD1] = all[0xF1] = {{kWeightOfEnye}, ""};
  }
  return all;
}

Collation::Collation(std::string_view name, const Encoding& encoding)
    : spanish_(name == "SPANISH") {
  const int page = encoding.code_page();
  if (!spanish_ && name != "GENERAL") {
    fail(Fault::unsupported, "the collation ", printable(name), " is not known");
  }
  if (page != 1252 && page != 850 && page != 437) {
    fail(Fault::unsupported, "the collation ", name, " is not known for ", encoding.name());
  }
  const std::array<Weights, 256> windows = weights_in_1252(spanish_);
  const Encoding& western = *Encoding::numbered(1252);
  weights_.fill({{kLeastWeight}, "", false});
  for (size_t own = 0; own < weights_.size(); ++own) {
    for (size_t other = 0; other < windows.size(); ++other) {
      if (encoding.glyph(static_cast<uint8_t>(own)).code ==
          western.glyph(static_cast<uint8_t>(other)).code) {
        weights_[own] = windows[other];
      }
    }
  }
}

bool Collation::append_key(std::string_view text, std::string& key) const {
  text = trimmed_right(text, " ");
  std::string accents;
  bool is_known = true;
  for (size_t at = 0; at < text.size(); ++at) {
    const std::string_view pair = spanish_ ? text.substr(at, 2) : "";
    if (equal_ignoring_case(pair, "ch") || equal_ignoring_case(pair, "ll")) {
      key += lower(text[at++]) == 'c' ? kWeightOfCh : kWeightOfLl;
      continue;
    }
    const Weights& weights = weights_[static_cast<uint8_t>(text[at])];
    key += weights.letters;
    accents += weights.accents;
    is_known = is_known && weights.is_known;
  }
  key += accents;
  return is_known;
}

}  // namespace legacy::dbf
