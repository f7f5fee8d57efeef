#include "decoders/text/text_decoder.h"

#include "decoders/base/ascii.h"
#include "decoders/text/utf8.h"

namespace legacy {

DecodedText TextDecoder::decode(ByteView stored) {
  const std::string_view text = stored.chars();
  const Encoding::Kind kind = encoding_.kind();
  if (kind == Encoding::Kind::single_byte && stored.size() < 64) {
    return by_table(stored);
  }
  bool lossy = false;
  if ((encoding_.extends_ascii() && is_ascii(text)) ||
      ((kind == Encoding::Kind::utf8 || kind == Encoding::Kind::undecided) &&
       is_valid_utf8(text))) {
    buffer_.assign(text);
  } else if (kind == Encoding::Kind::utf8) {
    lossy = repair_utf8(text);
  } else if (kind == Encoding::Kind::multi_byte) {
    lossy = by_system(text);
  } else {
    return by_table(stored);
  }
  return {buffer_, lossy, buffer_.find('\0') != std::string::npos};
}

DecodedText TextDecoder::by_table(ByteView stored) {
  size_t longest = stored.size() * 3;
  if (stored.size() > 0xFFFF) {
    longest = 0;
    for (const uint8_t byte : stored) {
      longest += encoding_.glyph(byte).length;
    }
  }
  if (buffer_.size() < longest + 4) {
    buffer_.resize(longest + 4);
  }
  return decode_by_table(stored, encoding_, buffer_.data());
}

bool TextDecoder::repair_utf8(std::string_view stored) {
  buffer_.clear();
  bool lossy = false;
  while (!stored.empty()) {
    const Utf8Character character = first_character(stored);
    append_utf8(buffer_, character.code);
    lossy = lossy || !character.valid;
    stored.remove_prefix(character.length);
  }
  return lossy;
}

bool TextDecoder::by_system(std::string_view stored) {
  if (!converter_) {
    converter_.emplace(encoding_);
  }
  buffer_.clear();
  if (converter_->to_utf8(stored, buffer_)) {
    return false;
  }
  // Character by character, so that one bad byte costs no more than itself.
  while (!stored.empty()) {
    const size_t longest = std::min<size_t>(4, stored.size());
    size_t length = 1;
    while (length <= longest && !converter_->to_utf8(stored.substr(0, length), buffer_)) {
      ++length;
    }
    if (length > longest) {
      append_utf8(buffer_, kReplacement);
      length = 1;
    }
    stored.remove_prefix(length);
  }
  return true;
}

std::string to_utf8(ByteView stored, const Encoding& encoding) {
  return std::string(TextDecoder(encoding).decode(stored).utf8);
}

}  // namespace legacy
