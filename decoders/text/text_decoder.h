#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "decoders/common/bytes.h"
#include "decoders/text/encoding.h"
#include "decoders/text/system_converter.h"

namespace legacy {

struct DecodedText {
  std::string_view utf8;  // always valid, and followed by a NUL
  bool lossy = false;     // a byte that the encoding lacks was replaced
  bool has_nul = false;
};

class TextDecoder {
 public:
  explicit TextDecoder(const Encoding& encoding) : encoding_(encoding) {}

  const Encoding& encoding() const { return encoding_; }
  // The result lasts until the next call.
  DecodedText decode(ByteView stored);

 private:
  DecodedText by_table(ByteView stored);
  bool repair_utf8(std::string_view stored);
  bool by_system(std::string_view stored);

  const Encoding& encoding_;
  std::optional<SystemConverter> converter_;
  std::string buffer_;
};

// For names and other text that is decoded once.
std::string to_utf8(ByteView stored, const Encoding& encoding);

}  // namespace legacy
