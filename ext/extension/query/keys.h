#pragma once

#include <bit>
#include <cmath>
#include <cstring>
#include <string_view>

#include "decoders/base/ascii.h"
#include "decoders/base/numbers.h"

// Keys under which all values that SQLite might find equal fall together. Unequal values may share
// one too: SQLite makes the real comparison afterwards.
namespace legacy::ext {

// `loose` is for columns whose text may be compared as a number, or whose numbers as text.
enum class Matching : uint8_t { typed, loose };

// What is left to compare, ignoring case, under any of the built-in collations.
inline std::string_view significant_part(std::string_view text) {
  return trimmed_right(text.substr(0, text.find('\0')), " ");
}

// Steps at a fraction that real data avoids, so that rounding in a conversion cannot cross one.
inline double loose_step(double number) { return std::floor(number + 0.3819660112501051); }

// A number, or text that is none.
inline Value key_of(Value value, Matching matching) {
  if (matching == Matching::typed) {
    return value;
  }
  const Value number =
      value.is_text() ? plain_number(significant_part(value.bytes())).value_or(value) : value;
  return number.is_number() ? Value::of_real(loose_step(number.number())) : value;
}

inline uint64_t mix_hash(uint64_t hash, uint64_t word) {
  hash = (hash ^ word ^ word >> 32) * 0x9E3779B97F4A7C15;
  return hash ^ hash >> 29;
}

// Continues `hash` with a result of key_of.
inline uint64_t hash_key(Value key, uint64_t hash) {
  if (key.is_number()) {
    return mix_hash(hash + 1, std::bit_cast<uint64_t>(key.number() + 0.0));
  }
  for (std::string_view text = significant_part(key.bytes()); !text.empty();) {
    uint64_t word = 0;
    text.remove_prefix(text.copy(reinterpret_cast<char*>(&word), sizeof word));
    hash = mix_hash(hash, word | 0x2020202020202020);  // the bit by which ASCII cases differ
  }
  return mix_hash(hash, 2);
}

}  // namespace legacy::ext
