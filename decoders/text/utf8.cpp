#include "decoders/text/utf8.h"

#include <algorithm>

#include "decoders/base/ascii.h"

namespace legacy {

Utf8Character first_character(std::string_view text) {
  const auto lead = static_cast<uint8_t>(text[0]);
  if (lead < 0x80) {
    return {lead, 1, true};
  }
  if (lead < 0xC2 || lead > 0xF4) {
    return {};
  }
  const size_t length = 2 + (lead >= 0xE0 ? 1 : 0) + (lead >= 0xF0 ? 1 : 0);
  // The second byte rules out overlong forms, surrogates and numbers past U+10FFFF.
  uint8_t lowest = lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80;
  uint8_t highest = lead == 0xED ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF;
  char32_t code = lead & (0x7FU >> length);
  for (size_t at = 1; at < length; ++at, lowest = 0x80, highest = 0xBF) {
    const uint8_t byte = at < text.size() ? static_cast<uint8_t>(text[at]) : 0;
    if (byte < lowest || byte > highest) {
      return {kReplacement, at, false};
    }
    code = code << 6 | (byte & 0x3FU);
  }
  return {code, length, true};
}

bool is_valid_utf8(std::string_view text) {
  const auto continues = [&text](size_t at) { return (text[at] & 0xC0) == 0x80; };
  while (!text.empty()) {
    // Most characters are those whose first byte puts no further limit on the second.
    const auto lead = static_cast<uint8_t>(text[0]);
    if (lead < 0x80) {
      text.remove_prefix(1);
    } else if (lead >= 0xE1 && lead <= 0xEC && text.size() >= 3 && continues(1) && continues(2)) {
      text.remove_prefix(3);
    } else if (lead >= 0xC2 && lead <= 0xDF && text.size() >= 2 && continues(1)) {
      text.remove_prefix(2);
    } else if (const Utf8Character character = first_character(text); character.valid) {
      text.remove_prefix(character.length);
    } else {
      return false;
    }
  }
  return true;
}

void append_utf8(std::string& out, char32_t code) {
  if (code < 0x80) {
    out += static_cast<char>(code);
    return;
  }
  const int tail = 1 + (code >= 0x800 ? 1 : 0) + (code >= 0x10000 ? 1 : 0);
  out += static_cast<char>(0xFF80U >> tail | code >> (6 * tail));
  for (int shift = 6 * (tail - 1); shift >= 0; shift -= 6) {
    out += static_cast<char>(0x80 | (code >> shift & 0x3F));
  }
}

std::u32string code_points(std::string_view text) {
  std::u32string codes;
  while (!text.empty()) {
    const Utf8Character character = first_character(text);
    codes += character.code;
    text.remove_prefix(character.length);
  }
  return codes;
}

std::string_view without_cut_character(std::string_view text) {
  for (size_t length = 1; length <= std::min<size_t>(3, text.size()); ++length) {
    const std::string_view end = text.substr(text.size() - length);
    const Utf8Character character = first_character(end);
    const auto lead = static_cast<uint8_t>(end[0]);
    if (lead >= 0xC2 && lead <= 0xF4 && !character.valid && character.length == length) {
      return text.substr(0, text.size() - length);
    }
  }
  return text;
}

Utf8Likeness utf8_likeness(std::string_view text) {
  const std::string_view whole = without_cut_character(text);
  size_t valid = 0;
  size_t invalid = 0;
  for (std::string_view rest = whole; !rest.empty();) {
    const Utf8Character character = is_ascii(rest[0]) ? Utf8Character() : first_character(rest);
    (character.valid ? valid : invalid) += is_ascii(rest[0]) ? 0 : 1;
    rest.remove_prefix(character.length);
  }
  if (valid + invalid == 0) {
    return Utf8Likeness::perhaps_cut;
  }
  return valid > invalid * 8 ? Utf8Likeness::yes : Utf8Likeness::no;
}

bool has_soft_return(std::string_view text) {
  return text.find("\x8D\n") != std::string_view::npos;
}

std::string without_soft_returns(std::string_view text) {
  std::string rest;
  for (size_t at = 0; at < text.size(); ++at) {
    if (text.substr(at, 2) != "\x8D\n") {
      rest += text[at];
    }
  }
  return rest;
}

std::string utf8_of(std::u32string_view codes) {
  std::string text;
  for (const char32_t code : codes) {
    append_utf8(text, code);
  }
  return text;
}

std::string printable(std::string_view text) {
  std::string shown;
  for (const char32_t code : code_points(text)) {
    append_utf8(shown, code < ' ' || (code >= 0x7F && code < 0xA0) ? U'?' : code);
  }
  return shown;
}

std::string utf8_from_utf16le(ByteView bytes) {
  std::string text;
  for (size_t at = 0; bytes.holds(at, 2); at += 2) {
    char32_t code = bytes.le<uint16_t>(at);
    const char32_t next = bytes.holds(at + 2, 2) ? bytes.le<uint16_t>(at + 2) : 0;
    if (code >> 10 == 0xD800 >> 10 && next >> 10 == 0xDC00 >> 10) {
      code = 0x10000 + ((code & 0x3FF) << 10 | (next & 0x3FF));
      at += 2;
    }
    append_utf8(text, code >> 11 == 0xD800 >> 11 ? kReplacement : code);
  }
  return text;
}

char32_t lower_case(char32_t code) {
  const auto in = [code](char32_t first, char32_t last) { return code >= first && code <= last; };
  if (in(U'A', U'Z') || (in(U'À', U'Þ') && code != U'×') || in(U'Α', U'Ϋ') || in(U'А', U'Я')) {
    return code + 0x20;
  }
  if (in(U'Ѐ', U'Џ')) {
    return code + 0x50;
  }
  // In these blocks capitals alternate with their small letters.
  if (in(U'Ā', U'į') || in(U'Ŋ', U'ŷ') || in(U'Ґ', U'ґ')) {
    return code | 1;
  }
  if (in(U'Ĺ', U'ň') || in(U'Ź', U'ž')) {
    return code + (code & 1);
  }
  const size_t irregular = std::u32string_view(U"ΆΈΉΊΌΎΏŸ").find(code);
  return irregular == std::u32string_view::npos ? code : U"άέήίόύώÿ"[irregular];
}

std::string case_folded(std::string_view text) {
  std::string folded;
  while (!text.empty()) {
    const Utf8Character character = first_character(text);
    if (character.valid) {
      append_utf8(folded, lower_case(character.code));
    } else {
      folded += text.substr(0, character.length);
    }
    text.remove_prefix(character.length);
  }
  return folded;
}

}  // namespace legacy
