#include "decoders/formats/paradox/blobs.h"

#include "decoders/formats/paradox/header.h"

namespace legacy::paradox {
namespace {

constexpr uint32_t kUnitBytes = 4096;

// A large value has a block to itself; up to 64 small ones share one.
uint64_t find_blob(Reader& file, uint32_t place, uint32_t size, uint16_t change) {
  constexpr uint32_t kChunkBytes = 16;
  const uint64_t block = place & ~0xFFU;
  const uint32_t index = place & 0xFF;
  if (block == 0 || block % kUnitBytes != 0 || !file.holds(block, 9)) {
    fail(Fault::damaged, "there is no such block");
  }
  const ByteView head = file.at(block, 9);
  if (head.u8(0) == 2 && index == 0xFF && head.le<uint32_t>(3) == size &&
      head.le<uint16_t>(7) == change) {
    return block + head.size();
  }
  if (head.u8(0) == 3 && index < 64) {
    const ByteView entry = file.at(block + 12 + 5 * index, 5);
    const uint32_t start = entry.u8(0) * kChunkBytes;
    if (start != 0 && (entry.u8(1) - 1U) * kChunkBytes + entry.u8(4) == size &&
        entry.le<uint16_t>(2) == change && start + uint64_t{size} <= kUnitBytes) {
      return block + start;
    }
  }
  fail(Fault::damaged,
       "it holds another value, so the file is damaged or belongs to another copy of the table");
}

}  // namespace

std::optional<ByteView> BlobReader::read_blob(ByteView field, uint64_t most) {
  const ByteView leader = field.head(field.size() - kBlobPointerBytes);
  const auto place = field.le<uint32_t>(leader.size());
  const auto size = field.le<uint32_t>(leader.size() + 4);
  if (size == 0) {
    return std::nullopt;
  }
  if (place == 0) {
    if (size > leader.size()) {
      fail(Fault::damaged, "a value of ", size, " bytes has no place");
    }
    return leader.head(std::min<uint64_t>(size, most));
  }
  read(place / kUnitBytes, [&](Reader& file) {
    const uint64_t offset = find_blob(file, place, size, field.le<uint16_t>(leader.size() + 8));
    require_value_fits(file, offset, size);
    content_ = file.at(offset, std::min<uint64_t>(size, most)).chars();
  });
  verify();
  return ByteView(content_);
}

ByteView bare_picture(ByteView graphic) {
  const bool is_wrapped = graphic.size() > 8 && graphic.le<uint32_t>(0) == 0x01000001 &&
                          graphic.le<uint32_t>(4) == graphic.size() - 8;
  return is_wrapped ? graphic.from(8) : graphic;
}

}  // namespace legacy::paradox
