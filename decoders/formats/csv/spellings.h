#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "decoders/base/dates.h"

// Numbers, dates and truth values as people write them. The text has no spaces around it.
namespace legacy::csv {

// The number as C writes it, without the marks between thousands. False for what is more likely a
// code: 01067, +49301234, 12E3.
bool spell_number(std::string_view written, char decimal_mark, std::string& out);

enum class DateOrder : uint8_t { dmy, mdy };

struct Moment {
  bool operator==(const Moment&) const = default;

  std::optional<int64_t> day;
  std::optional<int64_t> millis;
};

// A date, a time, or both. The order counts only where the year comes last and the month is a
// number.
std::optional<Moment> moment_of(std::string_view written, DateOrder order);
// No country puts the month first in such a date.
bool is_dotted_date(std::string_view written);

std::optional<bool> truth_of(std::string_view text);

// As in $5 or 12 %.
bool is_number_with_unit(std::string_view text);
// A number or a moment, in any spelling.
bool looks_like_value(std::string_view text);

}  // namespace legacy::csv
