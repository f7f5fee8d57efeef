#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

// Dates are proleptic Gregorian, years 1 to 9999, and are counted as Julian day numbers.
namespace legacy {

inline constexpr int64_t kMillisPerDay = 86'400'000;
inline constexpr int64_t kDayOfUnixEpoch = 2'440'588;
inline constexpr int64_t kDayOf1904 = 2'416'481;
inline constexpr int64_t kDayBeforeYear1 = 1'721'425;
inline constexpr int64_t kLastDay = 5'373'484;

struct Date {
  int year = 0;
  int month = 0;
  int day = 0;
};

struct Timestamp {
  int64_t day = 0;
  int64_t millis = 0;
};

bool is_valid(Date date);
constexpr bool is_valid_day(int64_t day) { return day > kDayBeforeYear1 && day <= kLastDay; }
int64_t day_of(Date date);

// With years counted from March, so that a leap day is a year's last.
struct MarchDate {
  static constexpr MarchDate of(int64_t valid_day) {
    constexpr uint32_t kDaysIn400Years = 146'097;
    constexpr uint32_t kDaysIn4Years = 1461;
    const uint32_t quarters = 4 * static_cast<uint32_t>(valid_day - kDayBeforeYear1 + 305) + 3;
    const uint32_t in_century = quarters % kDaysIn400Years | 3;
    return {quarters / kDaysIn400Years * 100 + in_century / kDaysIn4Years,
            in_century % kDaysIn4Years / 4};
  }
  constexpr uint32_t calendar_year() const {
    constexpr uint32_t kFirstOfJanuary = 306;
    return year + (day >= kFirstOfJanuary ? 1 : 0);
  }
  constexpr Date date() const {
    const uint32_t month = (5 * day + 2) / 153;
    return {static_cast<int>(calendar_year()), static_cast<int>((month + 2) % 12 + 1),
            static_cast<int>(day - (153 * month + 2) / 5 + 1)};
  }

  uint32_t year = 0;
  uint32_t day = 0;  // 0 is the first of March
};

constexpr Date date_of(int64_t valid_day) { return MarchDate::of(valid_day).date(); }
Date today();

// Each writes ISO 8601 text for a valid argument and returns its end; 24 bytes are room for any.
char* write_date(char* out, Date date);
char* write_time(char* out, int64_t millis);
char* write_timestamp(char* out, Timestamp timestamp);

// Empty for a date that does not exist.
std::string date_text(Date date);
std::string timestamp_text(Timestamp timestamp);

// HH:MM, HH:MM:SS or HH:MM:SS.fff as milliseconds since midnight.
std::optional<int64_t> parse_time(std::string_view text);
// YYYY-MM-DD, alone or followed by a space or T and a time, which Z or +00:00 may end.
std::optional<Timestamp> parse_timestamp(std::string_view text);

}  // namespace legacy
