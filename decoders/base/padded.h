#pragma once

#include <bit>
#include <cstdint>

#include "decoders/base/block.h"

// Text in padded fields, a block at a time.
namespace legacy {

struct TrimmedText {
  size_t size = 0;     // without trailing spaces and NULs
  bool plain = false;  // ASCII with no NUL inside
};

// Text is taken as a head of up to 64 bytes, then in groups of 64.
struct TextShape {
  TextShape() = default;
  explicit TextShape(uint32_t field_width)
      : width(field_width),
        head(std::min((field_width - 1) % 64 + 1, field_width)),
        early(head == 0 ? 16 : (0 - head) % 16) {}

  size_t width = 0;
  size_t head = 0;
  size_t early = 16;  // the bytes of the head's first block that precede the field
};

// The definitions: what other processors run, and what the vector code is tested against.
namespace portable {

// Unless `copy` is null, the text is copied there. It needs room for the whole field, and the
// kBlockLead bytes before it may be overwritten.
inline TrimmedText trim_text(ByteView record, uint32_t offset, const TextShape& shape, char* copy) {
  size_t width = shape.width;
  const uint8_t* field = record.sub(offset, width).data();
  if (copy != nullptr) {
    std::memcpy(copy, field, width);
  }
  while (width > 0 && (field[width - 1] & ~' ') == 0) {
    --width;
  }
  return {width, std::all_of(field, field + width, [](uint8_t c) { return c > 0 && c < 0x80; })};
}

// Like trim_text, but it ends at the first NUL. The size means nothing unless the text is plain.
inline TrimmedText cut_text(ByteView record, uint32_t offset, const TextShape& shape, char* copy) {
  const size_t width = shape.width;
  const uint8_t* field = record.sub(offset, width).data();
  size_t size = 0;
  for (; size < width && field[size] > 0 && field[size] < 0x80; ++size) {
    copy[size] = static_cast<char>(field[size]);
  }
  return {size, size == width || field[size] == 0};
}

}  // namespace portable

#ifdef LEGACY_HAS_BLOCKS
namespace detail {
// A bit for each of up to 64 bytes, so that no branch depends on the length of the text.
struct Marks {
  size_t after_last_filled() const {
    const auto last = static_cast<size_t>(std::countl_zero(filled | 1) ^ 63);
    return last + (filled != 0 ? 1 : 0);
  }

  uint64_t filled = 0;  // neither a space nor a NUL
  uint64_t usual = 0;   // ASCII but for NUL
};

// Marks and copies up to four blocks before `end`. The first `early` bytes get no marks.
[[gnu::always_inline]] inline Marks mark(const uint8_t* field, size_t end, size_t blocks,
                                         size_t early, char* copy) {
  Marks marks;
  for (size_t back = 16; back <= blocks * 16; back += 16) {
    const Lanes bytes = load_block(field + end - back);
    if (copy != nullptr) {
      std::memcpy(copy + end - back, &bytes, sizeof bytes);
    }
    marks.filled = marks.filled << 16 | (lane_bits((bytes | ' ') == ' ') ^ 0xFFFF);
    marks.usual = marks.usual << 16 | lane_bits(bytes > 0);
  }
  return {marks.filled >> early, marks.usual >> early};
}

inline bool is_blank_group(const uint8_t* group) {
  const Lanes all =
      load_block(group) | load_block(group + 16) | load_block(group + 32) | load_block(group + 48);
  return lane_bits((all | ' ') != ' ') == 0;
}

inline size_t only_if(bool condition, size_t number) {
  return number & (0 - static_cast<size_t>(condition));
}
}  // namespace detail

[[gnu::always_inline]] inline TrimmedText trim_text(ByteView record, uint32_t offset,
                                                    const TextShape& shape, char* copy) {
  using namespace detail;
  size_t width = shape.width;
  const uint8_t* const field = field_after_lead(record, offset, width);
  size_t start = shape.head;
  while (width > start && is_blank_group(field + width - 64)) {
    width -= 64;
  }
  const Marks head = mark(field, start, (start + 15) / 16, shape.early, copy);
  size_t size = head.after_last_filled();
  auto usual = static_cast<size_t>(std::countr_one(head.usual));
  for (; start < width; start += 64) {
    const Marks group = mark(field, start + 64, 4, 0, copy);
    size += only_if(group.filled != 0, start + group.after_last_filled() - size);
    usual += only_if(usual == start, static_cast<size_t>(std::countr_one(group.usual)));
  }
  return {size, usual >= size};
}

[[gnu::always_inline]] inline TrimmedText cut_text(ByteView record, uint32_t offset,
                                                   const TextShape& shape, char* copy) {
  using namespace detail;
  const size_t width = shape.width;
  const uint8_t* const field = field_after_lead(record, offset, width);
  size_t start = shape.head;
  auto size = static_cast<size_t>(
      std::countr_one(mark(field, start, (start + 15) / 16, shape.early, copy).usual));
  for (; start < width; start += 64) {
    const Marks group = mark(field, start + 64, 4, 0, copy);
    size += only_if(size == start, static_cast<size_t>(std::countr_one(group.usual)));
    if (size < start + 64) {
      break;
    }
  }
  return {size, size == width || field[size] == 0};
}

#else
using portable::cut_text;
using portable::trim_text;
#endif

[[gnu::always_inline]] inline TrimmedText trim_text_in_place(ByteView record, uint32_t offset,
                                                             uint32_t width) {
  return trim_text(record, offset, TextShape(width), nullptr);
}

}  // namespace legacy
