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
Date date_of(int64_t day);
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
