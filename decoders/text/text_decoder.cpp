#include "decoders/text/text_decoder.h"

#include "decoders/base/ascii.h"
#include "decoders/text/pair_table.h"
#include "decoders/text/utf8.h"

namespace legacy {
namespace {

// Longer text is not given room for the most that it could grow to.
constexpr size_t kLongestByRoom = 0xFFFF;

}  // namespace

DecodedText TextDecoder::decode(ByteView stored) {
  const std::string_view text = stored.chars();
  const Encoding::Kind kind = encoding_.kind();
  if (kind == Encoding::Kind::single_byte && stored.size() < 64) {
    return by_table(stored);
  }
  bool lossy = false;
  if ((encoding_.extends_ascii() && is_ascii(text)) ||
      ((kind == Encoding::Kind::utf8 || is_by_value()) && is_valid_utf8(text))) {
    buffer_.assign(text);
  } else if (is_utf8(text)) {
    lossy = repair_utf8(text);
  } else if (page_.kind() == Encoding::Kind::multi_byte) {
    lossy = by_system(text);
  } else {
    return by_table(stored);
  }
  return {buffer_, lossy, buffer_.find('\0') != std::string::npos};
}

// For text that is not valid as it stands.
bool TextDecoder::is_utf8(std::string_view text) const {
  if (!is_by_value()) {
    return encoding_.kind() == Encoding::Kind::utf8;
  }
  const Utf8Likeness likeness = utf8_likeness(text);
  if (likeness != Utf8Likeness::perhaps_cut || encoding_.kind() == Encoding::Kind::undecided) {
    return likeness == Utf8Likeness::yes;
  }
  // Accented Latin letters start with C2 to C5, which as letters seldom end a word.
  const std::string_view cut = text.substr(without_cut_character(text).size());
  return cut.size() > 1 || static_cast<uint8_t>(cut[0]) <= 0xC5;
}

DecodedText TextDecoder::by_table(ByteView stored) {
  size_t longest = stored.size() * 3;
  if (stored.size() > kLongestByRoom) {
    longest = 0;
    for (const uint8_t byte : stored) {
      longest += page_.glyph(byte).length;
    }
  }
  if (buffer_.size() < longest + 4) {
    buffer_.resize(longest + 4);
  }
  return decode_by_table(stored, page_, buffer_.data());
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
    converter_.emplace(page_);
  }
  if (stored.size() <= kLongestByRoom) {
    buffer_.resize(3 * stored.size() + 4);
    if (const char* end =
            PairTable::of(page_).decode(ByteView(stored), buffer_.data(), &*converter_)) {
      buffer_.resize(static_cast<size_t>(end - buffer_.data()));
      return false;
    }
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

std::string name_to_utf8(ByteView stored, const Encoding& encoding) {
  constexpr std::string_view kLost = "\uFFFD";
  std::string name = to_utf8(stored, encoding);
  const bool has_wide_characters = encoding.kind() != Encoding::Kind::single_byte;
  name.resize(name.size() - (has_wide_characters && name.ends_with(kLost) ? kLost.size() : 0));
  return name;
}

std::string to_utf8(ByteView stored, const Encoding& encoding) {
  return std::string(TextDecoder(encoding).decode(stored).utf8);
}

}  // namespace legacy
