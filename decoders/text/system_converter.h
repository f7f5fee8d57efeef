#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "decoders/text/encoding.h"

namespace legacy {

// A multi-byte encoding, through iconv or Windows. Not for two threads at once.
class SystemConverter {
 public:
  explicit SystemConverter(const Encoding& encoding);
  ~SystemConverter();

  // Each appends all of the text to `out`, or nothing and returns false.
  bool to_utf8(std::string_view stored, std::string& out);
  bool from_utf8(std::string_view utf8, std::string& out);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace legacy
