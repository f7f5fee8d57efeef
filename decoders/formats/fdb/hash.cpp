#include "decoders/formats/fdb/hash.h"

namespace legacy::fdb {

uint32_t text_hash(ByteView key, LastByte last_byte) {
  auto hash = static_cast<uint32_t>(key.size());
  const auto mix = [&hash](int left, int right) {
    hash ^= hash << left;
    hash += hash >> right;
  };
  const auto round = [&hash](uint32_t added, uint32_t mixed_in) {
    hash += added;
    hash ^= hash << 16 ^ mixed_in;
    hash += hash >> 11;
  };
  for (; key.size() >= 4; key = key.from(4)) {
    round(key.le<uint16_t>(0), uint32_t{key.le<uint16_t>(2)} << 11);
  }
  uint32_t last = key.empty() ? 0 : key.u8(key.size() - 1);
  if (last_byte == LastByte::is_signed && last >= 0x80) {
    last -= 0x100;
  }
  if (key.size() == 1) {
    hash += last;
    mix(10, 1);
  } else if (key.size() == 2) {
    hash += key.le<uint16_t>(0);
    mix(11, 17);
  } else if (key.size() == 3) {
    round(key.le<uint16_t>(0), last << 18);
  }
  mix(3, 5);
  mix(4, 17);
  mix(25, 6);
  return hash;
}

}  // namespace legacy::fdb
