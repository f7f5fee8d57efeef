#include "decoders/text/text_encoder.h"

#include "decoders/base/ascii.h"
#include "decoders/text/utf8.h"

namespace legacy {

bool TextEncoder::encode(std::string_view utf8, std::string& out) {
  out.assign(utf8);
  if (encoding_.extends_ascii() && is_ascii(utf8)) {
    return true;
  }
  switch (encoding_.kind()) {
    case Encoding::Kind::utf8:
    case Encoding::Kind::utf8_or_other:
      return is_valid_utf8(utf8);
    case Encoding::Kind::single_byte:
      return by_table(utf8, out, false);
    case Encoding::Kind::undecided:
      return by_table(utf8, out, false) && utf8_likeness(out) != Utf8Likeness::yes;
    case Encoding::Kind::multi_byte:
      break;
  }
  if (!converter_) {
    converter_.emplace(encoding_);
  }
  out.clear();
  std::string back;
  return converter_->from_utf8(utf8, out) && converter_->to_utf8(out, back) && back == utf8;
}

bool TextEncoder::encode_uniquely(std::string_view utf8, std::string& out) {
  if (encoding_.kind() == Encoding::Kind::single_byte) {
    return by_table(utf8, out, true);
  }
  out.assign(utf8);
  return is_ascii(utf8) || (encoding_.kind() == Encoding::Kind::utf8 &&
                            utf8.find("\uFFFD") == std::string_view::npos);
}

bool TextEncoder::by_table(std::string_view utf8, std::string& out, bool uniquely) const {
  out.clear();
  while (!utf8.empty()) {
    const Utf8Character character = first_character(utf8);
    utf8.remove_prefix(character.length);
    if (character.code < 0x80 &&
        encoding_.glyph(static_cast<uint8_t>(character.code)).code == character.code) {
      out += static_cast<char>(character.code);
      continue;
    }
    int found = 0;
    const int lowest = encoding_.extends_ascii() ? 0x80 : 0;
    for (int byte = 0xFF; byte >= lowest && (found == 0 || uniquely); --byte) {
      if (encoding_.glyph(static_cast<uint8_t>(byte)).code == character.code) {
        out += static_cast<char>(byte);
        ++found;
      }
    }
    if (found != 1 || character.code == kReplacement) {
      return false;
    }
  }
  return true;
}

}  // namespace legacy
