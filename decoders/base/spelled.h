#pragma once

#include <array>
#include <cstdint>
#include <cstring>

#include "decoders/base/dates.h"

// Dates and truth values that are stored as characters.
namespace legacy {

// 0 or 1; 2 for a byte that is neither.
inline constexpr auto kTruthOfLetter = [] {
  std::array<uint8_t, 256> truth{};
  truth.fill(2);
  for (size_t at = 0; at < 10; ++at) {
    truth[static_cast<uint8_t>("FTftNYny01"[at])] = at % 2;
  }
  return truth;
}();

// Turns YYYYMMDD, loaded as one word, into YYYY-MM-DD and NULs in sixteen bytes.
[[gnu::always_inline]] inline void write_dashes(uint64_t stored, char* out) {
  const uint64_t head =
      (stored & 0xFFFFFFFF) | (stored << 8 & 0x00FFFF0000000000) | 0x2D00002D00000000;
  const uint64_t tail = stored >> 48;
  std::memcpy(out, &head, 8);
  std::memcpy(out + 8, &tail, 8);
}

// Likewise for a valid day. Its four pairs of digits are split side by side.
[[gnu::always_inline]] inline void write_dashed_day(int64_t day, char* out) {
  const Date date = date_of(day);
  const auto part = [](int pair, int index) { return static_cast<uint64_t>(pair) << 16 * index; };
  const uint64_t pairs =
      part(date.year / 100, 0) | part(date.year % 100, 1) | part(date.month, 2) | part(date.day, 3);
  const uint64_t tens = pairs * 103 >> 10 & 0x000F000F000F000F;
  write_dashes(tens | (pairs - tens * 10) << 8 | 0x3030303030303030, out);
}

// write_dashes, or false if it is no date.
[[gnu::always_inline]] inline bool write_dashed_date(uint64_t stored, char* out) {
  const uint64_t digits = stored ^ 0x3030303030303030;
  if ((((digits + 0x7676767676767676) | digits) & 0x8080808080808080) != 0) {
    return false;
  }
  const uint64_t pairs = digits * 10 + (digits >> 8);
  const auto pair = [pairs](int index) { return static_cast<uint8_t>(pairs >> (16 * index)); };
  static constexpr std::array<uint8_t, 100> kDaysInMonth = {0,  31, 28, 31, 30, 31, 30,
                                                            31, 31, 30, 31, 30, 31};
  const bool usual = static_cast<uint8_t>(pair(3) - 1) < kDaysInMonth[pair(2)] &&
                     static_cast<uint32_t>(digits) != 0;
  if (!usual && !is_valid({pair(0) * 100 + pair(1), pair(2), pair(3)})) {
    return false;
  }
  write_dashes(stored, out);
  return true;
}

}  // namespace legacy
