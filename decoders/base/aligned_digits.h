#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <optional>

#include "decoders/base/block.h"

// Numbers in padded fields, a block at a time.
namespace legacy {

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

// The definition: what other processors run, and what the vector code is tested against.
namespace portable {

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
inline __m128i load(const void* at) { return _mm_loadu_si128(static_cast<const __m128i*>(at)); }
inline uint32_t signs(__m128i block) { return static_cast<uint32_t>(_mm_movemask_epi8(block)); }
inline uint32_t lanes_equal(__m128i block, char byte) {
  return signs(_mm_cmpeq_epi8(block, _mm_set1_epi8(byte)));
}
}  // namespace detail

[[gnu::always_inline]] inline std::optional<int64_t> scaled_decimal(ByteView record,
                                                                    uint32_t offset,
                                                                    const DecimalShape& shape) {
  using namespace detail;
  const uint8_t* field = field_after_lead(record, offset, shape.width);
  if (shape.width > 16 && !ByteView(field, shape.width - 16).all(' ')) {
    return std::nullopt;
  }
  const __m128i lanes =
      _mm_xor_si128(_mm_and_si128(load(field + shape.width - 16), load(shape.inside.data())),
                    load(shape.zeros.data()));
  const __m128i others = _mm_adds_epu8(lanes, load(shape.headroom.data()));

  // All that is no digit or point must come first: spaces, then at most a minus.
  const uint32_t lead = signs(others);
  const uint32_t minus = lanes_equal(lanes, '-' ^ '0') & ~(lead >> 1);
  if ((lead & (lead + 1)) != 0 || lead >= shape.first_needed ||
      lead != (lanes_equal(lanes, ' ' ^ '0') | minus)) {
    return std::nullopt;
  }

  const __m128i digits = _mm_andnot_si128(_mm_cmplt_epi8(others, _mm_setzero_si128()), lanes);
  const __m128i twos = _mm_srli_epi16(_mm_mullo_epi16(digits, load(shape.ones.data())), 8);
  const __m128i fours = _mm_madd_epi16(twos, load(shape.twos.data()));
  const __m128i eights = _mm_madd_epi16(_mm_packs_epi32(fours, fours), load(shape.fours.data()));
  const int64_t scaled = int64_t{static_cast<uint32_t>(_mm_cvtsi128_si32(eights))} * shape.eights +
                         static_cast<uint32_t>(_mm_cvtsi128_si32(_mm_srli_epi64(eights, 32)));
  const int64_t sign = -int64_t{minus} >> 63;
  return (scaled ^ sign) - sign;
}
#else
inline std::optional<int64_t> scaled_decimal(ByteView record, uint32_t offset,
                                             const DecimalShape& shape) {
  return portable::scaled_decimal(record, offset, shape.width, shape.decimals);
}
#endif

// A right-aligned number that is written as C would: -12.5e+010, where only 12 is needed.
struct WrittenNumber {
  static constexpr uint32_t kWidest = 48;

  static WrittenNumber in(ByteView record, uint32_t offset, uint32_t width) {
    const ByteView field = record.sub(offset, width);
    uint64_t spaces = 0;
    uint64_t digits = 0;
#ifdef LEGACY_HAS_BLOCKS
    const uint8_t* const end = field_after_lead(record, offset, width) + width;
    for (uint32_t back = 16; back < width + 16; back += 16) {
      const Lanes bytes = load_block(end - back);
      spaces = spaces << 16 | lane_bits(bytes == ' ');
      digits = digits << 16 | lane_bits((bytes >= '0') & (bytes <= '9'));
    }
    spaces >>= (0 - width) % 16;
    digits >>= (0 - width) % 16;
#else
    for (uint32_t at = 0; at < width; ++at) {
      spaces |= uint64_t{field.u8(at) == ' '} << at;
      digits |= uint64_t{field.u8(at) >= '0' && field.u8(at) <= '9'} << at;
    }
#endif
    const auto start = static_cast<uint32_t>(std::countr_one(spaces));
    uint32_t at = start;
    const auto take = [&](char one, char other) {
      const bool is_there = at < width && (field.chars()[at] == one || field.chars()[at] == other);
      at += is_there ? 1 : 0;
      return is_there;
    };
    const auto take_digits = [&] {
      const auto count = static_cast<uint32_t>(std::countr_one(digits >> at));
      at += count;
      return count;
    };
    take('-', '-');
    const uint32_t whole_digits = take_digits();
    const bool is_whole = at == width;
    if (take('.', '.')) {
      take_digits();
    }
    if (take('e', 'E')) {
      take('+', '-');
      if (const uint32_t count = take_digits(); count < 1 || count > 3) {
        return {};
      }
    }
    constexpr uint32_t kAlwaysFits = 18;
    return at == width && whole_digits > 0
               ? WrittenNumber{width - start, is_whole && whole_digits <= kAlwaysFits}
               : WrittenNumber();
  }

  uint32_t size = 0;  // without the spaces before it; 0 for anything else
  bool is_integer = false;
};

// The whole part of a right-aligned number that is too long for scaled_decimal.
class WholePart {
 public:
  static bool suits(uint32_t width, uint32_t decimals) {
    return decimals > 0 && decimals <= 16 && decimals + 1 < width;
  }
  WholePart(uint32_t width, uint32_t decimals)
      : whole_(width - decimals - 1, 0), fraction_(decimals, 0) {}

  // Nothing unless the point is in its place, with only digits after it.
  std::optional<int64_t> in(ByteView record, uint32_t offset) const {
    const uint32_t point = offset + whole_.width;
    const bool is_regular = record.u8(point) == '.' && record.u8(point + 1) >= '0' &&
                            scaled_decimal(record, point + 1, fraction_);
    return is_regular ? scaled_decimal(record, offset, whole_) : std::nullopt;
  }

 private:
  DecimalShape whole_;
  DecimalShape fraction_;
};

}  // namespace legacy
