#include "ext/frontends/outputs/organizer/repeat.h"

#include "decoders/base/ascii.h"
#include "decoders/base/dates.h"
#include "decoders/base/error.h"

namespace frontend {
namespace {

constexpr std::string_view kDaysOfWeek[] = {"MO", "TU", "WE", "TH", "FR", "SA", "SU"};
constexpr int kDaysOfEveryMonth = 28;

std::string_view weekday_of(int64_t day) { return kDaysOfWeek[day % 7]; }

int64_t month_number_of(int64_t day) {
  const legacy::Date date = legacy::date_of(day);
  return int64_t{date.year} * 12 + date.month;
}

// In a month that is too short, the device shows the event on the last day. The plain rule would
// leave that month out.
std::string day_or_last(int day) {
  std::string days;
  for (int each = kDaysOfEveryMonth; each <= day; ++each) {
    days += legacy::concat(days.empty() ? "" : ",", each);
  }
  return ";BYMONTHDAY=" + (day <= kDaysOfEveryMonth ? legacy::concat(day)
                           : day == 31              ? "-1"
                                                    : days + ";BYSETPOS=-1");
}

bool is_on_rule(const Repeat& repeat, int64_t day) {
  if (repeat.kind == "weekly") {
    const auto week_of = [&repeat](int64_t each) {
      return (each + (repeat.week_start == "MO" ? 0 : 1)) / 7;
    };
    return (week_of(day) - week_of(repeat.start)) % repeat.every == 0 &&
           repeat.on.find(weekday_of(day)) != std::string::npos;
  }
  const bool is_last = month_number_of(day + 7) != month_number_of(day);
  return repeat.kind != "monthly_by_day" ||
         ((month_number_of(day) - month_number_of(repeat.start)) % repeat.every == 0 &&
          (repeat.on == legacy::concat((legacy::date_of(day).day + 6) / 7, weekday_of(day)) ||
           (is_last && repeat.on == legacy::concat("-1", weekday_of(day)))));
}

}  // namespace

std::string Repeat::rule() const {
  const legacy::Date date = legacy::date_of(start);
  const std::string interval = every > 1 ? legacy::concat(";INTERVAL=", every) : "";
  if (kind == "daily") {
    return "FREQ=DAILY" + interval;
  }
  if (kind == "weekly" && !on.empty()) {
    return legacy::concat("FREQ=WEEKLY", interval, ";BYDAY=", on,
                          ";WKST=", week_start == "MO" ? "MO" : "SU");
  }
  if (kind == "monthly_by_day" && !legacy::all_digits(on)) {
    return legacy::concat("FREQ=MONTHLY", interval, ";BYDAY=", on);
  }
  if (kind == "monthly_by_date") {
    return "FREQ=MONTHLY" + interval + day_or_last(date.day);
  }
  if (kind == "yearly") {
    return "FREQ=YEARLY" + interval +
           (date.month == 2 && date.day > kDaysOfEveryMonth ? ";BYMONTH=2;BYMONTHDAY=-1" : "");
  }
  return {};
}

std::optional<int64_t> Repeat::first_day() const {
  constexpr int64_t kLongestMonth = 31;
  for (int64_t day = start; day <= start + (every + 1) * kLongestMonth; ++day) {
    if (is_on_rule(*this, day)) {
      return day;
    }
  }
  return std::nullopt;
}

}  // namespace frontend
