#include "decoders/text/encoding.h"

#include <charconv>
#include <map>
#include <mutex>
#include <utility>
#include <vector>

#include "decoders/base/ascii.h"
#include "decoders/text/utf8.h"

namespace legacy {
namespace {

struct Page {
  std::string_view name;
  int number;
  std::u16string_view upper_half;
};

constexpr Page kPages[] = {
#include "decoders/text/code_pages.inc"
};

// Keys are simplified spellings.
constexpr std::pair<std::string_view, int> kAliases[] = {
    {"latin1", 28591},    {"latin2", 28592},  {"latin3", 28593},    {"latin4", 28594},
    {"latin5", 28599},    {"latin6", 28600},  {"latin7", 28603},    {"latin8", 28604},
    {"latin9", 28605},    {"latin10", 28606}, {"ascii", 1252},      {"usascii", 1252},
    {"ansi", 1252},       {"tis620", 874},    {"macintosh", 10000}, {"maccentraleurope", 10029},
    {"keybcs2", 895},     {"shiftjis", 932},  {"sjis", 932},        {"windows31j", 932},
    {"gb2312", 936},      {"euccn", 936},     {"uhc", 949},         {"ksc5601", 949},
    {"ksc56011987", 949}, {"koi8", 20866},    {"utf8bom", 65001},   {"utf8sig", 65001},
};

constexpr std::pair<int, int> kOtherNumbers[] = {{667, 620},   {790, 620},   {51932, 20932},
                                                 {51936, 936}, {20936, 936}, {51949, 949},
                                                 {20127, 1252}};

const std::vector<Encoding>& all_encodings() {
  static const std::vector<Encoding> encodings = [] {
    std::vector<Encoding> list;
    list.reserve(std::size(kPages) + 7);
    for (const Page& page : kPages) {
      list.emplace_back(page.name, page.number, page.upper_half);
    }
    list.emplace_back("utf-8", 65001, "", Encoding::Kind::utf8);
    list.emplace_back("cp932", 932, "CP932", Encoding::Kind::multi_byte);
    list.emplace_back("gbk", 936, "GBK", Encoding::Kind::multi_byte);
    list.emplace_back("euc-kr", 949, "CP949", Encoding::Kind::multi_byte);
    list.emplace_back("big5", 950, "CP950", Encoding::Kind::multi_byte);
    list.emplace_back("euc-jp", 20932, "EUC-JP", Encoding::Kind::multi_byte);
    list.emplace_back("gb18030", 54936, "GB18030", Encoding::Kind::multi_byte);
    return list;
  }();
  return encodings;
}

// Lower-case letters and digits only, which also drops a byte-order mark and a line end.
std::string simplified(std::string_view spelling) {
  std::string key;
  for (const char c : spelling) {
    if (is_letter(c) || is_digit(c)) {
      key += lower(c);
    }
  }
  return key;
}

int number_in(std::string_view digits) {
  int number = 0;
  if (all_digits(digits)) {
    std::from_chars(digits.data(), digits.data() + digits.size(), number);
  }
  return number;
}

}  // namespace

Encoding::Encoding(std::string_view name, int code_page, std::u16string_view upper_half)
    : name_(name), code_page_(code_page), kind_(Kind::single_byte) {
  const bool keeps_controls = name.starts_with("windows") || name == "palm";
  for (size_t byte = 0; byte < glyphs_.size(); ++byte) {
    const auto own_number = static_cast<char16_t>(byte);
    const char16_t code = byte < 0x80 ? own_number : upper_half[byte - 0x80];
    const bool lacking = code == kReplacement;
    set_glyph(byte, lacking && keeps_controls && byte < 0xA0 ? own_number : code);
    glyphs_[byte].lacking = lacking;
  }
  if (name == "palm") {
    set_glyph(0x18, u'\u2026');
    set_glyph(0x19, u'\u2007');
    extends_ascii_ = false;
  }
}

Encoding::Encoding(std::string_view name, int code_page, const char* iconv_name, Kind kind)
    : name_(name), code_page_(code_page), iconv_name_(iconv_name), kind_(kind) {}

void Encoding::set_glyph(size_t byte, char16_t code) {
  std::string utf8;
  append_utf8(utf8, code);
  Glyph& glyph = glyphs_[byte];
  glyph.code = code;
  glyph.length = static_cast<uint8_t>(utf8.copy(glyph.utf8.data(), glyph.utf8.size()));
}

const Encoding* Encoding::named(std::string_view spelling) {
  const std::string key = simplified(spelling);
  for (const Encoding& encoding : all_encodings()) {
    if (simplified(encoding.name()) == key) {
      return &encoding;
    }
  }
  for (const auto& [alias, number] : kAliases) {
    if (alias == key) {
      return numbered(number);
    }
  }
  std::string_view rest = key;
  for (const std::string_view prefix : {"x", "windows", "win", "ansi", "oem", "ibm", "msdos", "ms",
                                        "dos", "codepage", "cp", "iso"}) {
    rest.remove_prefix(rest.starts_with(prefix) ? prefix.size() : 0);
  }
  if (rest.starts_with("8859")) {
    const int part = number_in(rest.substr(4, 3));
    return part > 0 ? numbered(28590 + part) : nullptr;
  }
  return numbered(number_in(rest));
}

const Encoding* Encoding::numbered(int code_page) {
  for (const auto& [other, usual] : kOtherNumbers) {
    code_page = code_page == other ? usual : code_page;
  }
  for (const Encoding& encoding : all_encodings()) {
    if (code_page != 0 && encoding.code_page() == code_page) {
      return &encoding;
    }
  }
  return nullptr;
}

const Encoding& Encoding::undecided() {
  static const Encoding encoding = [] {
    Encoding page = *numbered(1252);
    page.kind_ = Kind::undecided;
    page.other_ = numbered(1252);
    return page;
  }();
  return encoding;
}

const Encoding& Encoding::utf8_or(const Encoding& other) {
  static std::mutex mutex;
  static auto* const made = new std::map<const Encoding*, Encoding>;
  const std::lock_guard lock(mutex);
  const auto [entry, is_new] = made->try_emplace(&other, "utf-8", 65001, "", Kind::utf8_or_other);
  if (is_new) {
    entry->second.other_ = &other;
  }
  return entry->second;
}

std::string_view EncodingChoice::source_name() const {
  constexpr std::array<std::string_view, 6> kNames = {"option", "cpg",     "header",
                                                      "guess",  "default", "content"};
  return kNames[static_cast<size_t>(source)];
}

EncodingChoice option_or_default(const Encoding* option, std::string_view default_name) {
  if (option != nullptr) {
    return {option, EncodingSource::option};
  }
  return {Encoding::named(default_name), EncodingSource::fallback};
}

}  // namespace legacy
