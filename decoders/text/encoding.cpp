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

constexpr Encoding::Glyph glyph_for(char16_t code, bool lacking = false) {
  const auto part = [code](int mark, int shift) {
    return static_cast<char>(mark | (code >> shift & 0x3F));
  };
  if (code < 0x80) {
    return {{static_cast<char>(code)}, 1, code, lacking};
  }
  return code < 0x800
             ? Encoding::Glyph{{part(0xC0, 6), part(0x80, 0)}, 2, code, lacking}
             : Encoding::Glyph{{part(0xE0, 12), part(0x80, 6), part(0x80, 0)}, 3, code, lacking};
}

constexpr Encoding::Glyphs glyphs_of(const Page& page) {
  const bool keeps_controls = page.name.starts_with("windows") || page.name == "palm";
  Encoding::Glyphs glyphs;
  for (char16_t byte = 0; byte < 0x100; ++byte) {
    const char16_t code = byte < 0x80 ? byte : page.upper_half[byte - 0x80];
    const bool lacking = code == kReplacement;
    glyphs[byte] = glyph_for(lacking && keeps_controls && byte < 0xA0 ? byte : code, lacking);
  }
  if (page.name == "palm") {
    glyphs[0x18] = glyph_for(u'\u2026');
    glyphs[0x19] = glyph_for(u'\u2007');
  }
  return glyphs;
}

// Made by the compiler, since a new process would take a millisecond over them.
template <size_t kPage>
constexpr Encoding::Glyphs kGlyphs = glyphs_of(kPages[kPage]);
constexpr Encoding::Glyphs kNoGlyphs;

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
    [&list]<size_t... kPage>(std::index_sequence<kPage...>) {
      for (size_t page = 0; const Encoding::Glyphs* glyphs : {&kGlyphs<kPage>...}) {
        list.emplace_back(kPages[page].name, kPages[page].number, *glyphs);
        ++page;
      }
    }
    (std::make_index_sequence<std::size(kPages)>());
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

Encoding::Encoding(std::string_view name, int code_page, const Glyphs& glyphs)
    : name_(name),
      code_page_(code_page),
      kind_(Kind::single_byte),
      extends_ascii_(name != "palm"),
      glyphs_(&glyphs) {}

Encoding::Encoding(std::string_view name, int code_page, const char* iconv_name, Kind kind)
    : name_(name),
      code_page_(code_page),
      iconv_name_(iconv_name),
      kind_(kind),
      glyphs_(&kNoGlyphs) {}

// They end the list.
size_t Encoding::multi_byte_index() const {
  return static_cast<size_t>(&all_encodings().back() - this);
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
