#pragma once

#include <array>
#include <atomic>
#include <cstring>

#include "decoders/base/bytes.h"
#include "decoders/text/system_converter.h"

namespace legacy {

// What a multi-byte encoding's characters of one and two bytes are in UTF-8. Each is asked of the
// system when the process first meets it. Any thread may read and learn.
class PairTable {
 public:
  static PairTable& of(const Encoding& encoding);

  // Returns the end of what it wrote; `out` needs three bytes for each that is stored, and four
  // more. Null at a NUL, or a character that is longer or invalid. Without a `teacher`, also at one
  // that is new.
  char* decode(ByteView stored, char* out, SystemConverter* teacher) {
    for (const uint8_t* at = stored.begin(); at < stored.end();) {
      if (*at > 0 && *at < 0x80) {
        *out++ = static_cast<char>(*at++);
        continue;
      }
      const uint8_t next = at + 1 < stored.end() ? at[1] : 0;
      uint32_t entry = *at == 0 ? kNone : slot(*at, next).load(std::memory_order_relaxed);
      if (entry == kNew && teacher != nullptr) {
        entry = learn(*at, next, *teacher);
      }
      if (entry <= kNone) {
        return nullptr;
      }
      std::memcpy(out, &entry, sizeof entry);
      out += entry >> kWrittenShift & 3;
      at += entry >> kTakenShift;
    }
    return out;
  }

 private:
  // An entry has up to three bytes of UTF-8, their number, and that of the bytes they stand for.
  static constexpr uint32_t kWrittenShift = 24;
  static constexpr uint32_t kTakenShift = 26;
  static constexpr uint32_t kNew = 0;
  static constexpr uint32_t kNone = 1;

  std::atomic<uint32_t>& slot(uint8_t lead, uint8_t next) {
    return entries_[(lead & 0x7FU) << 8 | next];
  }
  uint32_t learn(uint8_t lead, uint8_t next, SystemConverter& teacher);

  std::array<std::atomic<uint32_t>, 0x8000> entries_{};
};

}  // namespace legacy
