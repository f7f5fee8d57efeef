#pragma once

#include <cstdint>

#include "decoders/base/bytes.h"

namespace legacy::fdb {

// Writers disagree on whether a lone last byte is signed, and the game's choice is unknown.
enum class LastByte : uint8_t { is_unsigned, is_signed };

// Paul Hsieh's SuperFastHash, by which the game places text keys.
uint32_t text_hash(ByteView key, LastByte last_byte);

}  // namespace legacy::fdb
