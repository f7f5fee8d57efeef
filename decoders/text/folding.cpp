#include "decoders/text/folding.h"

#include <algorithm>
#include <span>

#include "decoders/base/ascii.h"
#include "decoders/text/utf8.h"

namespace legacy {
namespace {

// Sorted. A character that becomes several has a row for each, and one that is dropped becomes 0.
struct Folding {
  char32_t from;
  char32_t to;
};

// Sorted.
struct Composition {
  char32_t first;
  char32_t second;
  char32_t both;
};

#include "decoders/text/folding.inc"

// Each gives 0 if the two make no single character.
char32_t composed_by(std::span<const Composition> table, char32_t first, char32_t second) {
  const auto found = std::partition_point(table.begin(), table.end(), [&](const Composition& each) {
    return std::pair(each.first, each.second) < std::pair(first, second);
  });
  return found != table.end() && found->first == first && found->second == second ? found->both : 0;
}

char32_t composed(char32_t first, char32_t second) {
  constexpr char32_t kSyllables = 0xAC00;
  constexpr char32_t kInitials = 0x1100;
  constexpr char32_t kVowels = 0x1161;
  constexpr char32_t kFinals = 0x11A8;
  if (first - kInitials < 19 && second - kVowels < 21) {
    return kSyllables + ((first - kInitials) * 21 + second - kVowels) * 28;
  }
  if (first - kSyllables < 19 * 21 * 28 && (first - kSyllables) % 28 == 0 &&
      second - kFinals < 27) {
    return first + second - kFinals + 1;
  }
  return composed_by(kCompositions, first, second);
}

void append_folded(char32_t code, std::u32string& out) {
  if (const char32_t both = out.empty() ? 0 : composed(out.back(), code); both != 0) {
    out.back() = both;
    return;
  }
  const auto* row = std::partition_point(std::begin(kFoldings), std::end(kFoldings),
                                         [code](const Folding& each) { return each.from < code; });
  if (row == std::end(kFoldings) || row->from != code) {
    out += code;
  }
  for (; row != std::end(kFoldings) && row->from == code && row->to != 0; ++row) {
    out += row->to;
  }
}

}  // namespace

std::string composed_form(std::string_view text) {
  std::u32string codes;
  for (const char32_t code : code_points(text)) {
    const char32_t plain = codes.empty() || code < 0x300 ? 0 : composed(codes.back(), code);
    if (const char32_t both =
            plain != 0 || codes.empty() ? plain : composed_by(kAccented, codes.back(), code);
        both != 0) {
      codes.back() = both;
    } else {
      codes += code;
    }
  }
  return utf8_of(codes);
}

std::string search_form(std::string_view text) {
  if (is_ascii(text)) {
    return lowered(text);
  }
  std::u32string folded;
  for (const char32_t code : code_points(text)) {
    if (code < 0x80) {
      folded += static_cast<char32_t>(lower(static_cast<char>(code)));
    } else {
      append_folded(code, folded);
    }
  }
  return utf8_of(folded);
}

}  // namespace legacy
