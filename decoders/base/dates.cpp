#include "decoders/base/dates.h"

#include <array>
#include <chrono>
#include <ctime>

#include "decoders/base/ascii.h"

namespace legacy {
namespace {

namespace chrono = std::chrono;

chrono::year_month_day calendar(Date date) {
  return {chrono::year(date.year), chrono::month(static_cast<unsigned>(date.month)),
          chrono::day(static_cast<unsigned>(date.day))};
}

[[gnu::always_inline]] inline char* write_digits(char* out, int64_t value, int count) {
  auto number = static_cast<uint32_t>(value);
  for (int at = count - 1; at >= 0; --at, number /= 10) {
    out[at] = static_cast<char>('0' + number % 10);
  }
  return out + count;
}

// -1 unless `text` has `count` digits at `at`.
int read_digits(std::string_view text, size_t at, size_t count) {
  if (at + count > text.size() || !all_digits(text.substr(at, count))) {
    return -1;
  }
  int number = 0;
  for (const char digit : text.substr(at, count)) {
    number = number * 10 + (digit - '0');
  }
  return number;
}

}  // namespace

bool is_valid(Date date) {
  return date.year >= 1 && date.year <= 9999 && date.month >= 1 && date.month <= 12 &&
         date.day >= 1 && date.day <= 31 && calendar(date).ok();
}

int64_t day_of(Date date) {
  return chrono::sys_days(calendar(date)).time_since_epoch().count() + kDayOfUnixEpoch;
}

Date today() {
  const std::time_t now = std::time(nullptr);
  std::tm local{};
#ifdef _WIN32
  localtime_s(&local, &now);
#else
  localtime_r(&now, &local);
#endif
  return {local.tm_year + 1900, local.tm_mon + 1, local.tm_mday};
}

char* write_date(char* out, Date date) {
  out = write_digits(out, date.year, 4);
  *out++ = '-';
  out = write_digits(out, date.month, 2);
  *out++ = '-';
  return write_digits(out, date.day, 2);
}

char* write_time(char* out, int64_t millis) {
  out = write_digits(out, millis / 3'600'000, 2);
  *out++ = ':';
  out = write_digits(out, millis / 60'000 % 60, 2);
  *out++ = ':';
  out = write_digits(out, millis / 1000 % 60, 2);
  if (millis % 1000 == 0) {
    return out;
  }
  *out++ = '.';
  return write_digits(out, millis % 1000, 3);
}

char* write_timestamp(char* out, Timestamp timestamp) {
  out = write_date(out, date_of(timestamp.day));
  *out++ = ' ';
  return write_time(out, timestamp.millis);
}

std::string date_text(Date date) {
  std::array<char, 24> text{};
  return {text.data(), is_valid(date) ? write_date(text.data(), date) : text.data()};
}

std::string timestamp_text(Timestamp timestamp) {
  std::array<char, 24> text{};
  const bool valid = is_valid_day(timestamp.day);
  return {text.data(), valid ? write_timestamp(text.data(), timestamp) : text.data()};
}

std::optional<int64_t> parse_time(std::string_view text) {
  const int hour = read_digits(text, 0, 2);
  const int minute = read_digits(text, 3, 2);
  if (hour < 0 || hour > 23 || minute < 0 || minute > 59 || text[2] != ':') {
    return std::nullopt;
  }
  const int64_t millis = int64_t{hour * 60 + minute} * 60'000;
  if (text.size() == 5) {
    return millis;
  }
  const int64_t second = read_digits(text, 6, 2);
  if (second < 0 || second > 59 || text[5] != ':') {
    return std::nullopt;
  }
  if (text.size() == 8) {
    return millis + second * 1000;
  }
  std::string fraction(trimmed_right(text.substr(9), "0"));
  if (text[8] != '.' || text.size() == 9 || fraction.size() > 3 || !all_digits(fraction)) {
    return std::nullopt;
  }
  fraction.resize(3, '0');
  return millis + second * 1000 + read_digits(fraction, 0, 3);
}

std::optional<Timestamp> parse_timestamp(std::string_view text) {
  const Date date{read_digits(text, 0, 4), read_digits(text, 5, 2), read_digits(text, 8, 2)};
  if (!is_valid(date) || text[4] != '-' || text[7] != '-') {
    return std::nullopt;
  }
  if (text.size() == 10) {
    return Timestamp{day_of(date), 0};
  }
  const size_t zone = text.ends_with('Z') ? 1 : text.ends_with("+00:00") ? 6 : 0;
  const auto millis = parse_time(text.substr(11, text.size() - 11 - zone));
  if (!millis || (text[10] != ' ' && text[10] != 'T')) {
    return std::nullopt;
  }
  return Timestamp{day_of(date), *millis};
}

}  // namespace legacy
