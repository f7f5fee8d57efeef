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

// Two digits, as they lie in memory.
inline constexpr auto kDigitPairs = [] {
  std::array<uint16_t, 100> pairs{};
  for (size_t number = 0; number < pairs.size(); ++number) {
    pairs[number] = static_cast<uint16_t>(('0' + number / 10) | ('0' + number % 10) << 8);
  }
  return pairs;
}();

inline constexpr uint32_t kDateBytes = 10;

// Writes a valid day as YYYY-MM-DD, and two NULs.
[[gnu::always_inline]] inline void write_dashed_day(int64_t day, char* out) {
  static constexpr auto kMonthsAndDays = [] {
    std::array<uint64_t, 366> texts{};
    for (size_t index = 0; index < texts.size(); ++index) {
      const Date date = MarchDate{0, static_cast<uint32_t>(index)}.date();
      texts[index] = '-' | uint64_t{kDigitPairs[static_cast<size_t>(date.month)]} << 8 |
                     uint64_t{'-'} << 24 |
                     uint64_t{kDigitPairs[static_cast<size_t>(date.day)]} << 32;
    }
    return texts;
  }();
  const MarchDate date = MarchDate::of(day);
  const uint32_t year = date.calendar_year();
  std::memcpy(out, &kDigitPairs[year / 100], 2);
  std::memcpy(out + 2, &kDigitPairs[year % 100], 2);
  std::memcpy(out + 4, &kMonthsAndDays[date.day], 8);
}

// Likewise for YYYYMMDD, loaded as one word. False if it is no date.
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
  const uint64_t head =
      (stored & 0xFFFFFFFF) | (stored << 8 & 0x00FFFF0000000000) | 0x2D00002D00000000;
  const auto tail = static_cast<uint32_t>(stored >> 48);
  std::memcpy(out, &head, 8);
  std::memcpy(out + 8, &tail, 4);
  return true;
}

}  // namespace legacy
