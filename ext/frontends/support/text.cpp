#include "ext/frontends/support/text.h"

#include <algorithm>
#include <bit>
#include <cstdint>

#include "decoders/base/ascii.h"

namespace frontend {

char32_t take_character(std::string_view& text) {
  constexpr char32_t kLeastOfLength[] = {0, 0, 0x80, 0x800, 0x10000};
  const auto first = static_cast<uint8_t>(text[0]);
  const auto length = static_cast<size_t>(std::countl_one(first));
  bool is_valid = length >= 2 && length <= std::min<size_t>(text.size(), 4);
  char32_t code = first & (0x7FU >> length);
  for (size_t at = 1; is_valid && at < length; ++at) {
    is_valid = (text[at] & 0xC0) == 0x80;
    code = code << 6 | (text[at] & 0x3F);
  }
  is_valid = is_valid && code >= kLeastOfLength[length] && code <= 0x10FFFF &&
             (code < 0xD800 || code > 0xDFFF);
  text.remove_prefix(is_valid ? length : 1);
  return is_valid || length == 0 ? code : U'\uFFFD';
}

bool is_control(char32_t character) {
  const auto in = [character](char32_t first, char32_t last) {
    return character >= first && character <= last;
  };
  return character < ' ' || in(0x7F, 0x9F) || in(0x2028, 0x202E) || in(0x2066, 0x2069);
}

std::string harmless(std::string_view text) {
  std::string out;
  while (!text.empty()) {
    const std::string_view before = text;
    const char32_t character = take_character(text);
    if (character == '\n' || character == '\r' || character == '\t') {
      out += character == '\n' ? "\\n" : character == '\r' ? "\\r" : "\\t";
    } else if (is_control(character)) {
      const std::string code = {static_cast<char>(character >> 8), static_cast<char>(character)};
      append_hex(code.substr(character > 0xFF ? 0 : 1), out += character > 0xFF ? "\\u" : "\\x");
    } else {
      out += character == U'\uFFFD' ? "\uFFFD" : before.substr(0, before.size() - text.size());
    }
  }
  return out;
}

std::string_view cut_to_bytes(std::string_view text, size_t most) {
  while (most > 0 && most < text.size() && (text[most] & 0xC0) == 0x80) {
    --most;
  }
  return text.substr(0, most);
}

std::string_view cut_to_units(std::string_view text, size_t most) {
  size_t units = 0;
  for (std::string_view rest = text.size() > most ? text : ""; !rest.empty();) {
    const size_t before = text.size() - rest.size();
    if ((units += take_character(rest) > 0xFFFF ? 2 : 1) > most) {
      return text.substr(0, before);
    }
  }
  return text;
}

size_t characters_in(std::string_view text) {
  return static_cast<size_t>(
      std::count_if(text.begin(), text.end(), [](char c) { return (c & 0xC0) != 0x80; }));
}

void append_character(char32_t code, std::string& out) {
  const int tail = (code >= 0x80 ? 1 : 0) + (code >= 0x800 ? 1 : 0) + (code >= 0x10000 ? 1 : 0);
  out += static_cast<char>(tail == 0 ? code : 0xFF80U >> tail | code >> (6 * tail));
  for (int left = tail; left-- > 0;) {
    out += static_cast<char>(0x80 | (code >> (6 * left) & 0x3F));
  }
}

std::string lower_ascii(std::string_view text) {
  std::string lower(text);
  std::transform(lower.begin(), lower.end(), lower.begin(),
                 [](char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c + 32) : c; });
  return lower;
}

std::u32string without_case(std::string_view text) {
  struct Capitals {
    char32_t first;
    char32_t last;
    char32_t to_small;  // 1 where capitals alternate with their small letters
  };
  constexpr Capitals kCapitals[] = {
      {U'A', U'Z', 32},   {U'À', U'Ö', 32}, {U'Ø', U'Þ', 32}, {U'Ā', U'ķ', 1},   {U'Ĺ', U'ň', 1},
      {U'Ŋ', U'ŷ', 1},    {U'Ź', U'ž', 1},  {U'Ơ', U'ƥ', 1},  {U'Ư', U'ư', 1},   {U'Ǎ', U'ǜ', 1},
      {U'Ǟ', U'ǯ', 1},    {U'Ǹ', U'ȟ', 1},  {U'Ά', U'Ά', 38}, {U'Έ', U'Ί', 37},  {U'Ό', U'Ό', 64},
      {U'Ύ', U'Ώ', 63},   {U'Α', U'Ϋ', 32}, {U'ς', U'σ', 1},  {U'Ѐ', U'Џ', 80},  {U'А', U'Я', 32},
      {U'Ѡ', U'ҁ', 1},    {U'Ҋ', U'ҿ', 1},  {U'Ӂ', U'ӎ', 1},  {U'Ӑ', U'ԯ', 1},  {U'Ա', U'Ֆ', 48},
      {U'Ⴀ', U'Ⴥ', 7264}, {U'Ḁ', U'ẕ', 1},  {U'Ạ', U'ỿ', 1},  {U'Ａ', U'Ｚ', 32}};
  std::u32string small;
  while (!text.empty()) {
    const char32_t code = take_character(text);
    const auto* range = std::find_if(
        std::begin(kCapitals), std::end(kCapitals),
        [code](const Capitals& each) { return code >= each.first && code <= each.last; });
    const bool is_capital =
        range != std::end(kCapitals) && (range->to_small != 1 || (code - range->first) % 2 == 0);
    small += code == U'Ÿ' ? U'ÿ' : code + (is_capital ? range->to_small : 0);
  }
  return small;
}

bool fits_pattern(std::string_view name, std::string_view pattern) {
  const std::u32string letters = without_case(name);
  // Whether the pattern so far fits the name's first so many letters.
  std::vector<bool> fits(letters.size() + 1);
  fits[0] = true;
  for (const char32_t wanted : without_case(pattern)) {
    std::vector<bool> next(fits.size());
    next[0] = fits[0] && wanted == '*';
    for (size_t count = 1; count < fits.size(); ++count) {
      next[count] = wanted == '*'
                        ? fits[count] || next[count - 1]
                        : fits[count - 1] && (wanted == '?' || wanted == letters[count - 1]);
    }
    fits = next;
  }
  return fits.back();
}

std::string enclosed(std::string_view text, char mark) {
  std::string out(1, mark);
  for (const char c : text) {
    out.append(c == mark ? 2 : 1, c);
  }
  return out + mark;
}

void append_hex(std::string_view bytes, std::string& out) {
  for (const char byte : bytes) {
    out += "0123456789ABCDEF"[byte >> 4 & 15];
    out += "0123456789ABCDEF"[byte & 15];
  }
}

void append_json_text(std::string_view text, std::string& out) {
  out += '"';
  while (!text.empty()) {
    const std::string_view before = text;
    if (const char32_t character = take_character(text);
        is_control(character) || character == U'\uFFFD') {
      append_hex(std::string{static_cast<char>(character >> 8), static_cast<char>(character)},
                 out += "\\u");
    } else {
      (out += character == '"' || character == '\\' ? "\\" : "") +=
          before.substr(0, before.size() - text.size());
    }
  }
  out += '"';
}

std::string counted(uint64_t count, std::string_view noun) {
  return std::to_string(count).append(" ").append(noun).append(count == 1 ? "" : "s");
}

std::string joined(const std::vector<std::string>& pieces, std::string_view between) {
  std::string text;
  for (const std::string& piece : pieces) {
    text.append(&piece == pieces.data() ? "" : between).append(piece);
  }
  return text;
}

std::vector<std::string> split_at_commas(std::string_view text) {
  std::vector<std::string> pieces;
  for (size_t start = 0, end = 0; start <= text.size(); start = end + 1) {
    end = std::min(text.find(',', start), text.size());
    pieces.emplace_back(legacy::trimmed(text.substr(start, end - start)));
  }
  return pieces;
}

std::string shortened(std::string_view text, size_t most) {
  return std::string(cut_to_bytes(text, most)).append(text.size() > most ? "..." : "");
}

std::string safe_file_name(std::string name) {
  std::replace_if(
      name.begin(), name.end(),
      [](char c) {
        return static_cast<uint8_t>(c) < ' ' ||
               std::string_view("/\\:*?\"<>|").find(c) != std::string_view::npos;
      },
      '_');
  std::string stem = lower_ascii(name.substr(0, name.find('.')));
  stem.erase(stem.find_last_not_of(' ') + 1);
  const bool is_port = stem.size() > 3 && (stem.starts_with("com") || stem.starts_with("lpt")) &&
                       legacy::lists_word("0 1 2 3 4 5 6 7 8 9 ¹ ² ³", stem.substr(3));
  const bool is_device =
      is_port || legacy::lists_word("con prn aux nul conin$ conout$ clock$", stem);
  return stem.empty() || is_device ? '_' + name : name;
}

std::string DistinctNames::claim(std::string_view wanted) {
  std::string name(cut_(wanted, longest_));
  const auto key_of = [this](const std::string& each) {
    const std::string bytes = lower_ascii(each);
    return in_any_alphabet_ ? without_case(each) : std::u32string(bytes.begin(), bytes.end());
  };
  for (int number = 2; !taken_.insert(key_of(name)).second; ++number) {
    const std::string suffix = std::to_string(number);
    name = std::string(cut_(wanted, longest_ - suffix.size() - 1)).append("_").append(suffix);
  }
  return name;
}

}  // namespace frontend
