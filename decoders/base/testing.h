#pragma once

#include <optional>

#include "decoders/base/bytes.h"

// For tests.
namespace legacy {

// Nothing if `work` succeeds.
template <class Work>
std::optional<Fault> fault_of(Work work) {
  try {
    work();
  } catch (const Error& error) {
    return error.fault();
  }
  return std::nullopt;
}

inline std::string le8(uint64_t number) { return le_bytes(static_cast<uint8_t>(number)); }
inline std::string le16(uint64_t number) { return le_bytes(static_cast<uint16_t>(number)); }
inline std::string le32(uint64_t number) { return le_bytes(static_cast<uint32_t>(number)); }
inline std::string le64(uint64_t number) { return le_bytes(number); }

inline std::string filled_to(size_t size, std::string bytes, char filler = '\0') {
  bytes.resize(size, filler);
  return bytes;
}

inline std::string patched(std::string bytes, size_t offset, std::string_view patch) {
  overwrite(bytes, offset, patch);
  return bytes;
}

}  // namespace legacy
