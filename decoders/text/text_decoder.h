#pragma once

#include <cstring>
#include <optional>
#include <string>
#include <string_view>

#include "decoders/base/bytes.h"
#include "decoders/text/encoding.h"
#include "decoders/text/system_converter.h"

namespace legacy {

struct DecodedText {
  std::string_view utf8;  // always valid, and followed by a NUL
  bool lossy = false;     // a byte that the encoding lacks was replaced
  bool has_nul = false;
};

// For a single-byte page. `out` needs room for the text, at most three bytes for each, and four
// more.
inline DecodedText decode_by_table(ByteView stored, const Encoding& encoding, char* const out) {
  char* end = out;
  bool lossy = false;
  bool has_nul = false;
  for (const uint8_t byte : stored) {
    const Encoding::Glyph& glyph = encoding.glyph(byte);
    std::memcpy(end, &glyph, 4);  // the text and a byte that the next overwrites
    end += glyph.length;
    lossy |= glyph.lacking;
    has_nul |= byte == 0;
  }
  *end = '\0';
  return {{out, static_cast<size_t>(end - out)}, lossy, has_nul};
}

class TextDecoder {
 public:
  explicit TextDecoder(const Encoding& encoding)
      : encoding_(encoding), page_(is_by_value() ? encoding.other() : encoding) {}

  const Encoding& encoding() const { return encoding_; }
  // The result lasts until the next call.
  DecodedText decode(ByteView stored);

 private:
  bool is_by_value() const { return encoding_.kind() >= Encoding::Kind::undecided; }
  bool is_utf8(std::string_view text) const;
  DecodedText by_table(ByteView stored);
  bool repair_utf8(std::string_view stored);
  bool by_system(std::string_view stored);

  const Encoding& encoding_;
  const Encoding& page_;  // for text that is not UTF-8
  std::optional<SystemConverter> converter_;
  std::string buffer_;
};

// A field's name, without a character that the end of its room cuts in two.
std::string name_to_utf8(ByteView stored, const Encoding& encoding);
// For other text that is decoded once.
std::string to_utf8(ByteView stored, const Encoding& encoding);

}  // namespace legacy
