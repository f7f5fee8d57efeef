#include "decoders/base/crc32.h"

#include <array>

namespace legacy {
namespace {

// Entry [n][byte] is the CRC of that byte followed by n zeros, so eight bytes go in one step.
constexpr auto kTables = [] {
  std::array<std::array<uint32_t, 256>, 8> tables{};
  for (uint32_t byte = 0; byte < 256; ++byte) {
    uint32_t crc = byte;
    for (auto& table : tables) {
      for (int bit = 0; bit < 8; ++bit) {
        crc = crc >> 1 ^ ((crc & 1) != 0 ? 0xEDB88320 : 0);
      }
      table[byte] = crc;
    }
  }
  return tables;
}();

}  // namespace

uint32_t crc32(ByteView bytes, uint32_t crc) {
  crc = ~crc;
  size_t at = 0;
  for (; at + 8 <= bytes.size(); at += 8) {
    const uint64_t word = bytes.le<uint64_t>(at) ^ crc;
    crc = 0;
#pragma GCC unroll 8
    for (size_t lane = 0; lane < 8; ++lane) {
      crc ^= kTables[7 - lane][word >> (8 * lane) & 0xFF];
    }
  }
  for (const uint8_t byte : bytes.from(at)) {
    crc = crc >> 8 ^ kTables[0][(crc ^ byte) & 0xFF];
  }
  return ~crc;
}

}  // namespace legacy
