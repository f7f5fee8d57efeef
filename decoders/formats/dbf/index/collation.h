#pragma once

#include <array>
#include <string>
#include <string_view>

#include "decoders/text/encoding.h"

namespace legacy::dbf {

// FoxPro's GENERAL and SPANISH: a weight for each letter, then the accents of those that can have
// one.
class Collation {
 public:
  // Throws Fault::unsupported for any other collation, and outside code pages 1252, 850 and 437.
  Collation(std::string_view name, const Encoding& encoding);

  // False if a character's weight is not known.
  bool append_key(std::string_view text, std::string& key) const;

 private:
  struct Weights {
    std::string letters;
    std::string accents;
    bool is_known = true;
  };

  static std::array<Weights, 256> weights_in_1252(bool spanish);

  bool spanish_;
  std::array<Weights, 256> weights_;
};

}  // namespace legacy::dbf
