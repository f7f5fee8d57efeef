#include "decoders/text/pair_table.h"

namespace legacy {

// Only the pages that are touched take memory.
PairTable& PairTable::of(const Encoding& encoding) {
  static std::array<PairTable, Encoding::kMultiByteCount> tables;
  return tables.at(encoding.multi_byte_index());
}

uint32_t PairTable::learn(uint8_t lead, uint8_t next, SystemConverter& teacher) {
  const char pair[] = {static_cast<char>(lead), static_cast<char>(next)};
  std::string utf8;
  const uint32_t taken = teacher.to_utf8({pair, 1}, utf8)                ? 1
                         : next != 0 && teacher.to_utf8({pair, 2}, utf8) ? 2
                                                                         : 0;
  uint32_t entry = kNone;
  if (!utf8.empty() && utf8.size() <= 3 && utf8.find('\0') == std::string::npos) {
    entry = taken << kTakenShift | static_cast<uint32_t>(utf8.size()) << kWrittenShift;
    std::memcpy(&entry, utf8.data(), utf8.size());
  }
  slot(lead, next).store(entry, std::memory_order_relaxed);
  return entry;
}

}  // namespace legacy
