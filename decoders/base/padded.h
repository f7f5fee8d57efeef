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
  uint32_t size = 0;   // without trailing spaces and NULs
  bool plain = false;  // ASCII with no NUL inside
};

// The shape of a number that is right-aligned, with its point where the field says.
struct DecimalShape {
  DecimalShape() = default;
  DecimalShape(uint32_t field_width, uint32_t field_decimals)
      : width(field_width), decimals(field_decimals) {
    const uint32_t lanes = std::min(width, 16U);
    field_bits = 0xFFFFU << (16 - lanes) & 0xFFFFU;
    point_bit = decimals > 0 ? 0x8000U >> decimals : 0;
    for (uint32_t lane = 16 - lanes; lane < 16; ++lane) {
      (decimals > 0 && lane < 15 - decimals ? moved : kept)[lane] = 0xFF;
    }
  }
  static bool suits(uint32_t width, uint32_t decimals) { return decimals < std::min(width, 15U); }
  bool operator==(const DecimalShape&) const = default;

  uint32_t width = 0;
  uint32_t decimals = 0;
  uint32_t field_bits = 0;
  uint32_t point_bit = 0;
  std::array<uint8_t, 16> moved{};  // the lanes before the point, which close up over it
  std::array<uint8_t, 16> kept{};
};

// The definitions: what other processors run, and what the vector code is tested against.
namespace portable {

// Unless `copy` is null, the field is copied there; kBlockLead bytes before it may be overwritten.
inline TrimmedText trim_text(ByteView record, uint32_t offset, uint32_t width,
                             char* copy = nullptr) {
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
inline TrimmedText cut_text(ByteView record, uint32_t offset, uint32_t width, char* copy) {
  const uint8_t* field = record.sub(offset, width).data();
  uint32_t size = 0;
  for (; size < width && field[size] > 0 && field[size] < 0x80; ++size) {
    copy[size] = static_cast<char>(field[size]);
  }
  return {size, size == width || field[size] == 0};
}

// The field's digits as an integer (the number times 10^decimals), if it has the shape and its
// last sixteen bytes hold all of it. Anything else is left to parse_decimal.
inline std::optional<int64_t> scaled_decimal(ByteView record, uint32_t offset,
                                             const DecimalShape& shape) {
  const uint8_t* field = record.sub(offset, shape.width).data();
  uint32_t at = 0;
  while (at < shape.width && field[at] == ' ') {
    ++at;
  }
  if (at == shape.width || shape.width - at > 16) {
    return std::nullopt;
  }
  const bool negative = field[at] == '-';
  at += negative ? 1 : 0;
  const uint32_t point = shape.decimals > 0 ? shape.width - shape.decimals - 1 : shape.width;
  if (at == shape.width || at > point) {
    return std::nullopt;
  }
  int64_t scaled = 0;
  for (; at < shape.width; ++at) {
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
inline __m128i load_block(const uint8_t* at) {
  return _mm_loadu_si128(reinterpret_cast<const __m128i*>(at));
}
inline uint32_t top_bits(__m128i block) { return static_cast<uint32_t>(_mm_movemask_epi8(block)); }
inline uint32_t lanes_equal(__m128i block, char byte) {
  return top_bits(_mm_cmpeq_epi8(block, _mm_set1_epi8(byte)));
}
inline const uint8_t* field_after_lead(ByteView record, uint32_t offset, uint32_t width) {
  // An offset under the lead wraps around, and fails like any that is too large.
  return record.sub(0, uint64_t{offset - kBlockLead} + kBlockLead + width).data() + offset;
}
}  // namespace detail

// Up to 64 bytes at a time become bit masks, so that no branch depends on the length of the text.
[[gnu::always_inline]] inline TrimmedText trim_text(ByteView record, uint32_t offset,
                                                    uint32_t width, char* copy = nullptr) {
  using namespace detail;
  const uint8_t* const field = field_after_lead(record, offset, width);
  const uint32_t blocks = (width + 15) / 16;
  // Positions count from the first block, which starts `early` bytes before the field.
  const uint32_t early = blocks * 16 - width;
  uint32_t end = early;
  uint32_t first_unusual = blocks * 16;
  for (uint32_t group = 0; group < blocks; group += 4) {
    uint64_t filled = 0;
    uint64_t unusual = 0;
    for (uint32_t block = 0; block < 4 && group + block < blocks; ++block) {
      const int at = static_cast<int>(16 * (group + block)) - static_cast<int>(early);
      const __m128i bytes = load_block(field + at);
      if (copy != nullptr) {
        _mm_storeu_si128(reinterpret_cast<__m128i*>(copy + at), bytes);
      }
      filled |= uint64_t{lanes_equal(_mm_and_si128(bytes, _mm_set1_epi8(~' ')), 0) ^ 0xFFFF}
                << 16 * block;
      unusual |= uint64_t{top_bits(_mm_cmplt_epi8(bytes, _mm_set1_epi8(1)))} << 16 * block;
    }
    const uint64_t inside = group == 0 ? ~uint64_t{0} << early : ~uint64_t{0};
    const uint32_t last = group * 16 + 64 - static_cast<uint32_t>(std::countl_zero(filled | 1));
    end += (last - end) & (0 - static_cast<uint32_t>((filled & inside) != 0));
    if ((unusual & inside) != 0) {
      first_unusual = std::min(
          first_unusual, group * 16 + static_cast<uint32_t>(std::countr_zero(unusual & inside)));
    }
  }
  return {end - early, first_unusual >= end};
}

[[gnu::always_inline]] inline TrimmedText cut_text(ByteView record, uint32_t offset, uint32_t width,
                                                   char* copy) {
  using namespace detail;
  const uint8_t* const field = field_after_lead(record, offset, width);
  const int early = static_cast<int>((0 - width) % 16);
  uint32_t inside = ~0U << early;
  for (int at = -early; at < static_cast<int>(width); at += 16, inside = ~0U) {
    const __m128i bytes = load_block(field + at);
    _mm_storeu_si128(reinterpret_cast<__m128i*>(copy + at), bytes);
    if (const uint32_t unusual = top_bits(_mm_cmplt_epi8(bytes, _mm_set1_epi8(1))) & inside) {
      const auto size = static_cast<uint32_t>(at + std::countr_zero(unusual));
      return {size, field[size] == 0};
    }
  }
  return {width, true};
}

[[gnu::always_inline]] inline std::optional<int64_t> scaled_decimal(ByteView record,
                                                                    uint32_t offset,
                                                                    const DecimalShape& shape) {
  using namespace detail;
  const uint8_t* field = field_after_lead(record, offset, shape.width);
  if (shape.width > 16 && !ByteView(field, shape.width - 16).all(' ')) {
    return std::nullopt;
  }
  const __m128i block = load_block(field + shape.width - 16);
  __m128i digits = _mm_sub_epi8(block, _mm_set1_epi8('0'));
  const __m128i is_digit = _mm_cmpeq_epi8(_mm_min_epu8(digits, _mm_set1_epi8(9)), digits);

  // The digits and the point must be one run up to the end, behind spaces and at most a minus.
  const uint32_t point = lanes_equal(block, '.') & shape.point_bit;
  const uint32_t run = (top_bits(is_digit) & shape.field_bits) | point;
  const uint32_t first = run & (0 - run);
  const uint32_t minus = lanes_equal(block, '-') & shape.field_bits & first >> 1;
  const uint32_t known = (lanes_equal(block, ' ') & shape.field_bits) | minus | run;
  if ((((run + first) ^ 0x10000U) | (known ^ shape.field_bits) | (point ^ shape.point_bit)) != 0) {
    return std::nullopt;
  }

  digits = _mm_and_si128(digits, is_digit);
  digits = _mm_or_si128(_mm_slli_si128(_mm_and_si128(digits, load_block(shape.moved.data())), 1),
                        _mm_and_si128(digits, load_block(shape.kept.data())));
  const __m128i twos = _mm_srli_epi16(_mm_mullo_epi16(digits, _mm_set1_epi16(10 << 8 | 1)), 8);
  const __m128i fours = _mm_madd_epi16(twos, _mm_set1_epi32(1 << 16 | 100));
  const __m128i eights =
      _mm_madd_epi16(_mm_packs_epi32(fours, fours), _mm_set1_epi32(1 << 16 | 10000));
  const int64_t scaled = int64_t{_mm_cvtsi128_si32(eights)} * 100'000'000 +
                         _mm_cvtsi128_si32(_mm_srli_si128(eights, 4));
  const int64_t sign = -static_cast<int64_t>(minus != 0);
  return (scaled ^ sign) - sign;
}
#else
using portable::cut_text;
using portable::scaled_decimal;
using portable::trim_text;
#endif

}  // namespace legacy
