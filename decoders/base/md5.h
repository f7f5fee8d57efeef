#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>

#include "decoders/base/value.h"

namespace legacy {

// The sixteen bytes of RFC 1321's digest.
std::string md5(std::string_view message);

// A checksum of values in any order, which database servers can compute too: the sum of the first
// 60 bits of each one's MD5, modulo 2^60.
class DigestSum {
 public:
  static constexpr uint64_t kModulus = uint64_t{1} << 60;

  void add(std::string_view bytes);
  // A whole number counts by its digits, any other by its eight bytes, big-endian; NULL does not.
  void add(Value value);
  uint64_t total();

 private:
  // Short values wait, to be digested side by side.
  static constexpr size_t kLanes = 8;

  void digest_waiting();

  std::array<std::array<uint32_t, 16>, kLanes> waiting_{};
  size_t waiting_count_ = 0;
  uint64_t sum_ = 0;
};

}  // namespace legacy
