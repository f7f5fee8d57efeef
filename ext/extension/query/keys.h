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

enum class Matching : uint8_t {
  text,
  numeric,  // a stray text in such a column is compared as the number that it spells, if any
  loose,    // text may be compared as a number, or a number as text
  null,     // only NULL matches, as it does under IS
};

// What is left to compare, ignoring case, under any of the built-in collations.
inline std::string_view significant_part(std::string_view text) {
  return trimmed_right(text.substr(0, text.find('\0')), " ");
}

// Buckets end at x.618, so that 3.0 and 2.9999999 share one.
inline double loose_step(double number) { return std::floor(number + 0.3819660112501051); }

// A number, text that is none, or a blob.
inline Value key_of(Value value, Matching matching) {
  if (matching != Matching::loose) {
    return matching == Matching::numeric && value.is_text()
               ? plain_number(significant_part(value.bytes())).value_or(value)
               : value;
  }
  const Value number =
      value.is_text() ? plain_number(significant_part(value.bytes())).value_or(value) : value;
  return number.kind() == Value::Kind::real ? Value::of_real(loose_step(number.real())) : number;
}

inline uint64_t mix_hash(uint64_t hash, uint64_t word) {
  hash = (hash ^ word ^ word >> 32) * 0x9E3779B97F4A7C15;
  return hash ^ hash >> 29;
}

// Continues `hash` with a result of key_of.
inline uint64_t hash_key(Value key, uint64_t hash) {
  if (key.is_number()) {
    // Long identifiers would fall together as doubles.
    const bool is_integer = key.kind() == Value::Kind::integer;
    return mix_hash(hash + 1,
                    static_cast<uint64_t>(is_integer ? key.integer()
                                                     : exact_integer(key).value_or(key.integer())));
  }
  const uint64_t ignored =
      key.is_text() ? 0x2020202020202020 : 0;  // the bit by which ASCII cases differ
  for (std::string_view text = key.is_text() ? significant_part(key.bytes()) : key.bytes();
       !text.empty();) {
    uint64_t word = 0;
    text.remove_prefix(text.copy(reinterpret_cast<char*>(&word), sizeof word));
    hash = mix_hash(hash, word | ignored);
  }
  return mix_hash(hash, 2);
}

}  // namespace legacy::ext
