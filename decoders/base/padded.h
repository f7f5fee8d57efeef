#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <optional>

#include "decoders/base/bytes.h"

#ifdef __SSE2__
#include <emmintrin.h>
#endif

// Padded fields, sixteen bytes at a time. Blocks are counted back from a field's end, so the
// record must hold kBlockLead bytes before the field; their content does not matter.
namespace legacy {

inline constexpr uint32_t kBlockLead = 16;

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

  // Code is made for each number of blocks in the head. Calls `use` with that as a constant.
  template <class Use>
  [[gnu::always_inline]] auto with_head_blocks(Use use) const {
    return head <= 16   ? use(std::integral_constant<uint32_t, 1>())
           : head <= 32 ? use(std::integral_constant<uint32_t, 2>())
           : head <= 48 ? use(std::integral_constant<uint32_t, 3>())
                        : use(std::integral_constant<uint32_t, 4>());
  }

  size_t width = 0;
  size_t head = 0;
  size_t early = 16;  // the bytes of the head's first block that precede the field
};

// The shape of a number that is right-aligned, with its point where the field says. The arrays have
// a lane for each of the field's last sixteen bytes, or for each group of them.
struct DecimalShape {
  DecimalShape() = default;
  DecimalShape(uint32_t field_width, uint32_t field_decimals)
      : width(field_width), decimals(field_decimals), first_needed(0x8000U >> decimals) {
    const uint32_t point = decimals > 0 ? 15 - decimals : 16;
    for (uint32_t lane = 0; lane < 16; ++lane) {
      const bool is_inside = lane + width >= 16;
      inside[lane] = is_inside ? 0xFF : 0;
      zeros[lane] = !is_inside ? ' ' ^ '0' : lane == point ? '.' : '0';
      headroom[lane] = lane == point ? 0x7F : 0x7F - 9;
    }
    // What a group is worth beside the next, which has `lanes` lanes from `next` on.
    const auto worth = [point](uint32_t next, uint32_t lanes, uint32_t without_point) {
      return point >= next && point < next + lanes ? without_point / 10 : without_point;
    };
    for (uint32_t pair = 0; pair < 8; ++pair) {
      ones[pair] = static_cast<uint16_t>(worth(2 * pair + 1, 1, 10) << 8 | 1);
    }
    for (uint32_t pair = 0; pair < 4; ++pair) {
      twos[pair] = 1 << 16 | worth(4 * pair + 2, 2, 100);
      fours[pair] = 1 << 16 | worth(8 * pair + 4, 4, 10'000);
    }
    eights = worth(8, 8, 100'000'000);
  }
  static bool suits(uint32_t width, uint32_t decimals) { return decimals < std::min(width, 15U); }

  uint32_t width = 0;
  uint32_t decimals = 0;
  uint32_t first_needed = 0;  // the bit of the point's lane, or else of the last
  uint32_t eights = 0;
  std::array<uint8_t, 16> inside{};
  std::array<uint8_t, 16> zeros{};     // make a digit its value, and a lane outside a space
  std::array<uint8_t, 16> headroom{};  // what a lane can take and still be under 0x80
  std::array<uint16_t, 8> ones{};
  std::array<uint32_t, 4> twos{};
  std::array<uint32_t, 4> fours{};
};

// The definitions: what other processors run, and what the vector code is tested against.
namespace portable {

// Unless `copy` is null, the field is copied there; kBlockLead bytes before it may be overwritten.
template <uint32_t kHeadBlocks = 0>
TrimmedText trim_text(ByteView record, uint32_t offset, const TextShape& shape, char* copy) {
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
template <uint32_t kHeadBlocks = 0>
TrimmedText cut_text(ByteView record, uint32_t offset, const TextShape& shape, char* copy) {
  const size_t width = shape.width;
  const uint8_t* field = record.sub(offset, width).data();
  size_t size = 0;
  for (; size < width && field[size] > 0 && field[size] < 0x80; ++size) {
    copy[size] = static_cast<char>(field[size]);
  }
  return {size, size == width || field[size] == 0};
}

// The field's digits as an integer (the number times 10^decimals), if it has the shape and its
// last sixteen bytes hold all of it. Anything else is left to parse_decimal.
inline std::optional<int64_t> scaled_decimal(ByteView record, uint32_t offset, uint32_t width,
                                             uint32_t decimals) {
  const uint8_t* field = record.sub(offset, width).data();
  uint32_t at = 0;
  while (at < width && field[at] == ' ') {
    ++at;
  }
  if (at == width || width - at > 16) {
    return std::nullopt;
  }
  const bool negative = field[at] == '-';
  at += negative ? 1 : 0;
  const uint32_t point = decimals > 0 ? width - decimals - 1 : width;
  if (at == width || at > point) {
    return std::nullopt;
  }
  int64_t scaled = 0;
  for (; at < width; ++at) {
    if (at == point ? field[at] != '.' : field[at] < '0' || field[at] > '9') {
      return std::nullopt;
    }
    scaled = at == point ? scaled : scaled * 10 + (field[at] - '0');
  }
  return negative ? -scaled : scaled;
}

}  // namespace portable

#ifdef __SSE2__
namespace detail {
inline __m128i load_block(const void* at) {
  return _mm_loadu_si128(static_cast<const __m128i*>(at));
}
inline uint32_t top_bits(__m128i block) { return static_cast<uint32_t>(_mm_movemask_epi8(block)); }
inline uint32_t lanes_equal(__m128i block, char byte) {
  return top_bits(_mm_cmpeq_epi8(block, _mm_set1_epi8(byte)));
}
[[gnu::always_inline]] inline const uint8_t* field_after_lead(ByteView record, uint32_t offset,
                                                              size_t width) {
  // An offset under the lead wraps around, and fails like any that is too large.
  return record.sub(0, uint64_t{offset - kBlockLead} + kBlockLead + width).data() + offset;
}

// A bit for each of up to 64 bytes, so that no branch depends on the length of the text.
struct Marks {
  size_t after_last_filled() const {
    const auto last = static_cast<size_t>(std::countl_zero(filled | 1) ^ 63);
    return last + (filled != 0 ? 1 : 0);
  }

  uint64_t filled = 0;  // neither a space nor a NUL
  uint64_t usual = 0;   // ASCII but for NUL
};

// Marks and copies the kBlocks blocks before `end`. The first `early` bytes get no marks.
template <uint32_t kBlocks>
[[gnu::always_inline]] inline Marks mark(const uint8_t* field, size_t end, size_t early,
                                         char* copy) {
  uint64_t blank = 0;
  uint64_t usual = 0;
  for (size_t block = 0; block < kBlocks; ++block) {
    const size_t back = (kBlocks - block) * 16;
    const __m128i bytes = load_block(field + end - back);
    if (copy != nullptr) {
      _mm_storeu_si128(reinterpret_cast<__m128i*>(copy + end - back), bytes);
    }
    blank |= uint64_t{lanes_equal(_mm_or_si128(bytes, _mm_set1_epi8(' ')), ' ')} << 16 * block;
    usual |= uint64_t{top_bits(_mm_cmpgt_epi8(bytes, _mm_setzero_si128()))} << 16 * block;
  }
  return {(blank ^ ~uint64_t{0} >> 16 * (4 - kBlocks)) >> early, usual >> early};
}

inline size_t only_if(bool condition, size_t number) {
  return number & (0 - static_cast<size_t>(condition));
}
}  // namespace detail

template <uint32_t kHeadBlocks>
[[gnu::always_inline]] inline TrimmedText trim_text(ByteView record, uint32_t offset,
                                                    const TextShape& shape, char* copy) {
  using namespace detail;
  const size_t width = shape.width;
  const uint8_t* const field = field_after_lead(record, offset, width);
  size_t start = shape.head;
  const Marks head = mark<kHeadBlocks>(field, start, shape.early, copy);
  size_t size = head.after_last_filled();
  auto usual = static_cast<size_t>(std::countr_one(head.usual));
  for (; start < width; start += 64) {
    const Marks group = mark<4>(field, start + 64, 0, copy);
    size += only_if(group.filled != 0, start + group.after_last_filled() - size);
    usual += only_if(usual == start, static_cast<size_t>(std::countr_one(group.usual)));
  }
  return {size, usual >= size};
}

template <uint32_t kHeadBlocks>
[[gnu::always_inline]] inline TrimmedText cut_text(ByteView record, uint32_t offset,
                                                   const TextShape& shape, char* copy) {
  using namespace detail;
  const size_t width = shape.width;
  const uint8_t* const field = field_after_lead(record, offset, width);
  size_t start = shape.head;
  auto size = static_cast<size_t>(
      std::countr_one(mark<kHeadBlocks>(field, start, shape.early, copy).usual));
  for (; start < width; start += 64) {
    const Marks group = mark<4>(field, start + 64, 0, copy);
    size += only_if(size == start, static_cast<size_t>(std::countr_one(group.usual)));
    if (size < start + 64) {
      break;
    }
  }
  return {size, size == width || field[size] == 0};
}

[[gnu::always_inline]] inline std::optional<int64_t> scaled_decimal(ByteView record,
                                                                    uint32_t offset,
                                                                    const DecimalShape& shape) {
  using namespace detail;
  const uint8_t* field = field_after_lead(record, offset, shape.width);
  if (shape.width > 16 && !ByteView(field, shape.width - 16).all(' ')) {
    return std::nullopt;
  }
  const __m128i lanes = _mm_xor_si128(
      _mm_and_si128(load_block(field + shape.width - 16), load_block(shape.inside.data())),
      load_block(shape.zeros.data()));
  const __m128i others = _mm_adds_epu8(lanes, load_block(shape.headroom.data()));

  // All that is no digit or point must come first: spaces, then at most a minus.
  const uint32_t lead = top_bits(others);
  const uint32_t minus = lanes_equal(lanes, '-' ^ '0') & ~(lead >> 1);
  if ((lead & (lead + 1)) != 0 || lead >= shape.first_needed ||
      lead != (lanes_equal(lanes, ' ' ^ '0') | minus)) {
    return std::nullopt;
  }

  const __m128i digits = _mm_andnot_si128(_mm_cmplt_epi8(others, _mm_setzero_si128()), lanes);
  const __m128i twos = _mm_srli_epi16(_mm_mullo_epi16(digits, load_block(shape.ones.data())), 8);
  const __m128i fours = _mm_madd_epi16(twos, load_block(shape.twos.data()));
  const __m128i eights =
      _mm_madd_epi16(_mm_packs_epi32(fours, fours), load_block(shape.fours.data()));
  const int64_t scaled = int64_t{static_cast<uint32_t>(_mm_cvtsi128_si32(eights))} * shape.eights +
                         static_cast<uint32_t>(_mm_cvtsi128_si32(_mm_srli_epi64(eights, 32)));
  const int64_t sign = -int64_t{minus} >> 63;
  return (scaled ^ sign) - sign;
}
#else
using portable::cut_text;
using portable::trim_text;
inline std::optional<int64_t> scaled_decimal(ByteView record, uint32_t offset,
                                             const DecimalShape& shape) {
  return portable::scaled_decimal(record, offset, shape.width, shape.decimals);
}
#endif

[[gnu::always_inline]] inline TrimmedText trim_text_in_place(ByteView record, uint32_t offset,
                                                             uint32_t width) {
  const TextShape shape(width);
  return shape.with_head_blocks(
      [&](auto blocks) { return trim_text<blocks>(record, offset, shape, nullptr); });
}

}  // namespace legacy
