#pragma once

#include <array>

#include "decoders/base/bytes.h"

namespace legacy::dbisam {

// Schneier's cipher. A block is eight bytes read as one big-endian number.
class Blowfish {
 public:
  // `key` must not be empty.
  explicit Blowfish(ByteView key);

  uint64_t encrypt(uint64_t block) const { return run(block, false); }
  uint64_t decrypt(uint64_t block) const { return run(block, true); }

  static constexpr size_t kRoundWords = 18;
  using Words = std::array<uint32_t, kRoundWords + 4 * 256>;  // then the four boxes

 private:
  uint64_t run(uint64_t block, bool backwards) const;

  Words words_;
};

}  // namespace legacy::dbisam
