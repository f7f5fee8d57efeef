#pragma once

#include <cstdint>

#include "decoders/base/bytes.h"

namespace legacy {

// The CRC-32 of zlib and PKZIP. Pass the result for earlier bytes as `crc` to continue it.
uint32_t crc32(ByteView bytes, uint32_t crc = 0);

}  // namespace legacy
