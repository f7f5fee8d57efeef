#pragma once

#include <string>

#include "decoders/base/value.h"

// Values laid end to end in memory or a spool. Each is a byte for its kind, then a
// number, then any bytes.
namespace legacy {

namespace detail {
inline constexpr uint8_t kShortNumber =
    0x80;  // in the first byte: the number takes one byte, not eight
}

inline void pack_value(Value value, std::string& out) {
  const bool has_bytes = value.kind() >= Value::Kind::text;
  const uint64_t number = has_bytes ? value.bytes().size() : static_cast<uint64_t>(value.integer());
  const bool is_short = number <= UINT8_MAX;
  out +=
      static_cast<char>(static_cast<uint8_t>(value.kind()) | (is_short ? detail::kShortNumber : 0));
  out.append(reinterpret_cast<const char*>(&number), is_short ? 1 : sizeof number);
  if (has_bytes) {
    out += value.bytes();
  }
}

// Takes one off the front.
inline Value unpack_value(ByteView& packed) {
  const uint8_t first = packed.u8(0);
  const bool is_short = (first & detail::kShortNumber) != 0;
  const auto kind = static_cast<Value::Kind>(first & ~detail::kShortNumber);
  const uint64_t number = is_short ? packed.u8(1) : packed.le<uint64_t>(1);
  const size_t head = is_short ? 2 : 9;
  const ByteView bytes = packed.sub(head, kind >= Value::Kind::text ? number : 0);
  packed = packed.from(head + bytes.size());
  switch (kind) {
    case Value::Kind::integer:
      return Value::of_integer(static_cast<int64_t>(number));
    case Value::Kind::real:
      return Value::of_finite(std::bit_cast<double>(number));
    case Value::Kind::text:
      return Value::of_text(bytes.chars());
    case Value::Kind::blob:
      return Value::of_blob(bytes);
    default:
      return {};
  }
}

}  // namespace legacy
