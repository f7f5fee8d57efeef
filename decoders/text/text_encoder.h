#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "decoders/text/encoding.h"
#include "decoders/text/system_converter.h"

namespace legacy {

class TextEncoder {
 public:
  explicit TextEncoder(const Encoding& encoding) : encoding_(encoding) {}

  const Encoding& encoding() const { return encoding_; }
  // Sets `out` to bytes that decode to exactly `utf8`. False if there are none.
  bool encode(std::string_view utf8, std::string& out);
  // Likewise, but false too unless no other bytes decode to it, so that a search may compare bytes.
  bool encode_uniquely(std::string_view utf8, std::string& out);

 private:
  bool by_table(std::string_view utf8, std::string& out, bool uniquely) const;

  const Encoding& encoding_;
  std::optional<SystemConverter> converter_;
};

}  // namespace legacy
