#include "decoders/base/kinds.h"

#include <algorithm>
#include <cmath>

#include "decoders/base/dates.h"

namespace legacy {
namespace {

constexpr std::string_view kKindNames[] = {"any",     "text", "integer", "decimal",   "real",
                                           "boolean", "date", "time",    "timestamp", "blob"};

// A 9 in `form` stands for any digit.
bool has_form(std::string_view text, std::string_view form) {
  return std::equal(text.begin(), text.end(), form.begin(), form.end(), [](char c, char wanted) {
    return wanted == '9' ? c >= '0' && c <= '9' : c == wanted;
  });
}

std::optional<Date> date_in(std::string_view text) {
  if (!has_form(text, "9999-99-99")) {
    return std::nullopt;
  }
  const auto pair_at = [text](size_t at) { return (text[at] - '0') * 10 + (text[at + 1] - '0'); };
  const Date date{pair_at(0) * 100 + pair_at(2), pair_at(5), pair_at(8)};
  return is_valid(date) ? std::optional(date) : std::nullopt;
}

// Most numbers are so short and plain that one look at each byte settles it.
bool is_short_number(std::string_view text, bool may_have_point) {
  constexpr size_t kAlwaysFits = 18;
  text.remove_prefix(text.starts_with('-') ? 1 : 0);
  size_t digits = 0;
  size_t points = 0;
  for (const char c : text) {
    digits += c >= '0' && c <= '9' ? 1 : 0;
    points += c == '.' ? 1 : 0;
  }
  return digits > 0 && digits <= kAlwaysFits && digits + points == text.size() &&
         points <= (may_have_point ? 1 : 0);
}

bool is_text_of_kind(Value text, ColumnKind kind) {
  switch (kind) {
    case ColumnKind::any:
    case ColumnKind::text:
      return text.is_c_string() || text.bytes().find('\0') == std::string_view::npos;
    case ColumnKind::integer: {
      if (is_short_number(text.bytes(), false)) {
        return true;
      }
      const std::optional<Decimal> digits = digits_in(text.bytes());
      return digits && number_of(*digits).kind() == Value::Kind::integer;
    }
    case ColumnKind::decimal:
      return is_short_number(text.bytes(), true) || digits_in(text.bytes());
    case ColumnKind::date:
      return date_in(text.bytes()).has_value();
    default:
      return moment_in(text.bytes(), kind).has_value();
  }
}

}  // namespace

std::string_view name_of(ColumnKind kind) { return kKindNames[static_cast<size_t>(kind)]; }

ColumnKind kind_named(std::string_view name) {
  const auto* found = std::find(std::begin(kKindNames), std::end(kKindNames), name);
  return found != std::end(kKindNames) ? static_cast<ColumnKind>(found - std::begin(kKindNames))
                                       : ColumnKind::any;
}

std::optional<Decimal> digits_in(std::string_view text) {
  constexpr size_t kMostExponentDigits = 3;
  const auto is_plain = [](char c) {
    return (c >= '0' && c <= '9') || c == '.' || c == '-' || c == '+' || c == 'e' || c == 'E';
  };
  const std::optional<Decimal> digits =
      std::all_of(text.begin(), text.end(), is_plain) ? parse_decimal(text) : std::nullopt;
  const bool is_in_reach =
      digits &&
      (digits->exponent.empty() ||
       digits->exponent.size() - digits->exponent.find_last_of("eE+-") - 1 <= kMostExponentDigits);
  return is_in_reach ? digits : std::nullopt;
}

std::optional<int64_t> moment_in(std::string_view text, ColumnKind kind) {
  constexpr size_t kDateBytes = 10;
  std::optional<int64_t> millis = 0;
  if (kind == ColumnKind::time || kind == ColumnKind::timestamp) {
    const bool has_date = kind == ColumnKind::timestamp;
    if (has_date && (text.size() <= kDateBytes || text[kDateBytes] != ' ')) {
      return std::nullopt;
    }
    const std::string_view time = text.substr(has_date ? kDateBytes + 1 : 0);
    millis = has_form(time, "99:99:99") || has_form(time, "99:99:99.999") ? parse_time(time)
                                                                          : std::nullopt;
    if (!has_date) {
      return millis;
    }
    text = text.substr(0, kDateBytes);
  } else if (kind != ColumnKind::date) {
    return std::nullopt;
  }
  const std::optional<Date> date = date_in(text);
  return date && millis ? std::optional((day_of(*date) - kDayOfUnixEpoch) * kMillisPerDay + *millis)
                        : std::nullopt;
}

bool is_of_kind(Value value, ColumnKind kind) {
  if (value.is_null() || kind == ColumnKind::blob) {
    return true;
  }
  if (!value.is_number()) {
    return value.is_text() && is_text_of_kind(value, kind);
  }
  const bool is_integer = value.kind() == Value::Kind::integer;
  switch (kind) {
    case ColumnKind::integer:
      return is_integer;
    case ColumnKind::decimal:
      return is_integer || std::isfinite(value.real());
    case ColumnKind::real:
      return !is_integer || value.integer() == static_cast<int32_t>(value.integer());
    case ColumnKind::boolean:
      return is_integer && (value.integer() == 0 || value.integer() == 1);
    default:
      return kind == ColumnKind::text || kind == ColumnKind::any;
  }
}

ColumnKind wider_than(ColumnKind kind) {
  switch (kind) {
    case ColumnKind::integer:
      return ColumnKind::decimal;
    case ColumnKind::any:
    case ColumnKind::text:
    case ColumnKind::blob:
      return ColumnKind::blob;
    default:
      return ColumnKind::text;
  }
}

}  // namespace legacy
