#pragma once

#include <zlib.h>

#include <cstdint>

#include "decoders/base/bytes.h"

namespace legacy {

// Pass the result for earlier bytes as `crc` to continue it.
inline uint32_t crc32(ByteView bytes, uint32_t crc = 0) {
  return bytes.empty() ? crc : static_cast<uint32_t>(crc32_z(crc, bytes.data(), bytes.size()));
}

}  // namespace legacy
