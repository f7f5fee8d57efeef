#pragma once

#include <cstdint>
#include <cstring>

#include "decoders/base/bytes.h"

#if defined(__SSE2__)
#include <emmintrin.h>
#define LEGACY_HAS_BLOCKS
#elif defined(__aarch64__)
#include <arm_neon.h>
#define LEGACY_HAS_BLOCKS
#endif

// Sixteen bytes at a time, on processors that can. Blocks are counted back from a field's end, so
// the record must hold kBlockLead bytes before the field; their content does not matter.
namespace legacy {

inline constexpr uint32_t kBlockLead = 16;

#ifdef LEGACY_HAS_BLOCKS
// Operators work lane by lane, and a comparison sets all the bits of each lane where it holds.
using Lanes = int8_t __attribute__((vector_size(16)));

inline Lanes load_block(const void* at) {
  Lanes block;
  std::memcpy(&block, at, sizeof block);
  return block;
}

// Of the result of a comparison: a bit for each lane.
inline uint32_t lane_bits(Lanes truths) {
#ifdef __SSE2__
  return static_cast<uint32_t>(_mm_movemask_epi8(reinterpret_cast<__m128i>(truths)));
#else
  const uint8x16_t weights = {1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128};
  const uint8x16_t bits = vandq_u8(reinterpret_cast<uint8x16_t>(truths), weights);
  return vaddvq_u16(vreinterpretq_u16_u8(vzip1q_u8(bits, vextq_u8(bits, bits, 8))));
#endif
}

[[gnu::always_inline]] inline const uint8_t* field_after_lead(ByteView record, uint32_t offset,
                                                              size_t width) {
  // An offset under the lead wraps around, and fails like any that is too large.
  return record.sub(0, uint64_t{offset - kBlockLead} + kBlockLead + width).data() + offset;
}
#endif

}  // namespace legacy
