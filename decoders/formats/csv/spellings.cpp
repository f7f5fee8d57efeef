#include "decoders/formats/csv/spellings.h"

#include <charconv>

#include "decoders/base/ascii.h"

namespace legacy::csv {
namespace {

class Scanner {
 public:
  explicit Scanner(std::string_view text) : rest_(text) {}

  bool at_end() const { return rest_.empty(); }
  bool take(std::string_view word) {
    const bool is_next = equal_ignoring_case(rest_.substr(0, word.size()), word);
    rest_.remove_prefix(is_next ? word.size() : 0);
    return is_next;
  }
  std::string_view take_all(bool (*test)(char)) {
    const std::string_view run = rest_.substr(
        0, static_cast<size_t>(std::find_if_not(rest_.begin(), rest_.end(), test) - rest_.begin()));
    rest_.remove_prefix(run.size());
    return run;
  }
  std::string_view digits() { return take_all(is_digit); }
  std::string_view between_parts() {
    return take_all([](char c) { return is_one_of(c, " ,-./"); });
  }
  std::string_view word() {
    return take_all([](char c) { return is_letter(c) || is_digit(c); });
  }
  std::string_view rest() const { return rest_; }

 private:
  std::string_view rest_;
};

// The last four are a no-break space in the Windows pages and in UTF-8, a narrow one, and the Swiss
// apostrophe.
std::string_view take_group_mark(Scanner& text, char decimal_mark) {
  for (const std::string_view mark : {decimal_mark == '.' ? "," : ".", " ", "'", "\xA0", "\xC2\xA0",
                                      "\xE2\x80\xAF", "\xE2\x80\x99"}) {
    if (text.take(mark)) {
      return mark;
    }
  }
  return {};
}

int number_in(std::string_view digits, size_t fewest, size_t most) {
  int number = -1;
  if (digits.size() >= fewest && digits.size() <= most && all_digits(digits)) {
    std::from_chars(digits.data(), digits.data() + digits.size(), number);
  }
  return number;
}

int month_named(std::string_view word) {
  constexpr std::string_view kMonths[] = {"january",   "february", "march",    "april",
                                          "may",       "june",     "july",     "august",
                                          "september", "october",  "november", "december"};
  for (int month = 1; const std::string_view name : kMonths) {
    if (word.size() >= 3 && equal_ignoring_case(word, name.substr(0, word.size()))) {
      return month;
    }
    ++month;
  }
  return -1;
}

// A year has four digits, since its century would be a guess.
std::optional<int64_t> take_day(Scanner& text, DateOrder order) {
  const std::string_view first = text.word();
  const std::string_view mark = text.between_parts();
  const std::string_view second = text.word();
  const std::string_view next_mark = text.between_parts();
  const std::string_view third = text.digits();
  const int year = number_in(third, 4, 4);
  Date date;
  if (month_named(first) > 0) {
    date = {year, month_named(first), number_in(second, 1, 2)};
  } else if (month_named(second) > 0) {
    date = {year, month_named(second), number_in(first, 1, 2)};
  } else if (mark != next_mark || !(lists_word("- . /", mark) || mark == ". ")) {
    return std::nullopt;
  } else if (first.size() == 4) {
    date = {number_in(first, 4, 4), number_in(second, 1, 2), number_in(third, 1, 2)};
  } else {
    const bool is_dmy = order == DateOrder::dmy;
    date = {year, number_in(is_dmy ? second : first, 1, 2),
            number_in(is_dmy ? first : second, 1, 2)};
  }
  return is_valid(date) ? std::optional(day_of(date)) : std::nullopt;
}

std::optional<int64_t> millis_of(std::string_view written) {
  Scanner text(written);
  int hour = number_in(text.digits(), 1, 2);
  const int minute = text.take(":") ? number_in(text.digits(), 2, 2) : -1;
  const bool has_seconds = text.take(":");
  const int second = has_seconds ? number_in(text.digits(), 2, 2) : 0;
  std::string fraction(
      has_seconds && (text.take(".") || text.take(",")) ? trimmed_right(text.digits(), "0") : "");
  fraction.resize(std::max<size_t>(fraction.size(), 3), '0');
  const int millis = number_in(fraction, 3, 3);
  text.take(" ");
  if (const bool is_pm = text.take("pm"); is_pm || text.take("am")) {
    hour = hour >= 1 && hour <= 12 ? hour % 12 + (is_pm ? 12 : 0) : -1;
  }
  if (!text.at_end() || std::min({hour, minute, second, millis}) < 0 || hour > 23 ||
      std::max(minute, second) > 59) {
    return std::nullopt;
  }
  return ((hour * 60 + minute) * 60 + second) * 1000 + millis;
}

}  // namespace

bool spell_number(std::string_view written, char decimal_mark, std::string& out) {
  // As books of account write a debt. Without a fraction it is more likely an area code.
  const bool is_debt =
      written.find(decimal_mark) != std::string_view::npos &&
      (written.ends_with('-') || (written.starts_with('(') && written.ends_with(')')));
  const size_t first_digit = is_debt && written.ends_with(')') ? 1 : 0;
  Scanner text(is_debt ? written.substr(first_digit, written.size() - first_digit - 1) : written);
  const bool has_plus = !is_debt && text.take("+");
  out = is_debt || (!has_plus && (text.take("-") || text.take("\xE2\x88\x92"))) ? "-" : "";
  const std::string_view first = text.digits();
  if (first.size() > 1 && first[0] == '0') {
    return false;
  }
  out += first.empty() ? "0" : first;
  const std::string_view group_mark = take_group_mark(text, decimal_mark);
  for (bool has_group = !group_mark.empty(); has_group; has_group = text.take(group_mark)) {
    const std::string_view group = text.digits();
    if (group.size() != 3 || first.empty() || first.size() > 3 || first == "0") {
      return false;
    }
    out += group;
  }
  const bool has_fraction = text.take({&decimal_mark, 1});
  const std::string_view fraction = text.digits();
  if (has_fraction ? fraction.empty() : first.empty() || has_plus) {
    return false;
  }
  // An address on a network, or a telephone number.
  const auto marks =
      std::count(written.begin(), written.end(), group_mark.empty() ? '\0' : group_mark[0]);
  if (!has_fraction && first.size() == 3 &&
      ((group_mark == "." && marks == 3) || (group_mark == " " && marks >= 2))) {
    return false;
  }
  out.append(has_fraction ? "." : "").append(fraction);
  const bool is_small = text.take("e-");
  if (is_small || text.take("e+") || (has_fraction && text.take("e"))) {
    const int power = number_in(text.digits(), 1, 3);
    out += concat(is_small ? "e-" : "e", power);
    return power >= 0 && power < 300 && text.at_end();
  }
  return text.at_end();
}

std::optional<Moment> moment_of(std::string_view written, DateOrder order) {
  if (const std::optional<int64_t> millis = millis_of(written)) {
    return Moment{std::nullopt, millis};
  }
  Scanner text(written);
  Moment moment{take_day(text, order), std::nullopt};
  if (text.take("T") || text.take(", ") || text.take(" ")) {
    moment.millis = millis_of(trimmed(text.rest()));
  }
  return moment.day && (moment.millis || (text.at_end() && is_digit(written.back())))
             ? std::optional(moment)
             : std::nullopt;
}

bool is_dotted_date(std::string_view written) {
  Scanner text(written);
  return !text.digits().empty() && text.take(".");
}

std::optional<bool> truth_of(std::string_view text) {
  const bool is_true = equal_ignoring_case(text, "true");
  return is_true || equal_ignoring_case(text, "false") ? std::optional(is_true) : std::nullopt;
}

bool is_number_with_unit(std::string_view text) {
  for (const std::string_view unit : {"%", "$", "€", "£", "¥", "\x80", "\xA3"}) {
    if (text.starts_with(unit) || text.ends_with(unit)) {
      return looks_like_value(
          text.substr(text.starts_with(unit) ? unit.size() : 0, text.size() - unit.size()));
    }
  }
  return false;
}

bool looks_like_value(std::string_view text) {
  std::string digits;
  text = trimmed(text);
  return spell_number(text, '.', digits) || spell_number(text, ',', digits) ||
         moment_of(text, DateOrder::dmy) || moment_of(text, DateOrder::mdy);
}

}  // namespace legacy::csv
