#include "decoders/strict/type_survey.h"

#include <utility>

namespace legacy {
namespace {

std::vector<ColumnKind> kinds_to_try(ColumnKind declared) {
  using enum ColumnKind;
  switch (declared) {
    case any:
      return {integer, real, date, timestamp, time, text, blob};
    case boolean:
      return {boolean, integer, real, text, blob};
    case integer:
      return {integer, decimal, real, text, blob};
    case decimal:
      return {decimal, real, text, blob};
    case real:
      return {real, decimal, text, blob};
    case blob:
      return {blob};
    case text:
      return {text, blob};
    default:
      return {declared, text, blob};
  }
}

}  // namespace

TypeSurvey::TypeSurvey(DeclaredType declared)
    : declared_(declared),
      kinds_(kinds_to_try(declared.kind)),
      type_(declared.kind == ColumnKind::decimal
                ? decimal_type()
                : StrictType{declared.kind, 0, 0, declared.takes_digits}) {}

// Declared places that no value needs give way, if the digits would be too many.
StrictType TypeSurvey::decimal_type() const {
  const uint32_t scale = std::max(places_, std::min(declared_.decimals, kMostDigits - whole_));
  const uint32_t not_whole = declared_.decimals > 0 ? declared_.decimals + 1 : 0;
  const uint32_t whole = std::max(whole_, declared_.width - std::min(not_whole, declared_.width));
  const uint32_t precision = declared_.width > 0              ? std::max(whole + scale, 1U)
                             : whole + scale <= kDigitsInWord ? kDigitsInWord
                                                              : kMostDigits;
  return {ColumnKind::decimal, std::min(precision, kMostDigits), scale, declared_.takes_digits};
}

bool TypeSurvey::holds(ColumnKind kind, Value value, uint64_t row) {
  const StrictType type{kind, 0, 0, declared_.takes_digits};
  if (type.has_bytes()) {
    return value.is_number() || type.bytes_for(value, scratch_);
  }
  const bool is_real = value.kind() == Value::Kind::real;
  if (kind != ColumnKind::decimal) {
    return !(is_real && kind == ColumnKind::integer && declared_.kind != kind) &&
           type.number_for(value);
  }
  const Digits digits(value, declared_.takes_digits);
  if (is_real && digits.is_number() && rounded_row_ == 0 && declared_.kind != ColumnKind::real &&
      digits.whole() + std::max(digits.places(), digits.places() > 0 ? declared_.decimals : 0) >=
          kPowersOfTen.size()) {
    rounded_row_ = row;
  }
  whole_ = std::max(whole_, digits.whole());
  places_ = std::max(places_, digits.places());
  return digits.is_number() && whole_ + places_ <= kMostDigits;
}

void TypeSurvey::see(Value value, uint64_t row) {
  if (value.is_null()) {
    return;
  }
  std::erase_if(kinds_, [&](ColumnKind kind) { return !holds(kind, value, row); });
  const StrictType before =
      std::exchange(type_, kinds_[0] == ColumnKind::decimal
                               ? decimal_type()
                               : StrictType{kinds_[0], 0, 0, declared_.takes_digits});
  const bool had_text = std::exchange(has_had_text_, has_had_text_ || value.is_text());
  if (type_ == before) {
    return;
  }
  const bool is_surprise =
      declared_.kind == ColumnKind::any
          ? before.kind != ColumnKind::any && type_.has_bytes() && !(had_text && value.is_text())
          : type_.kind != before.kind || declared_.width > 0;
  if (is_surprise) {
    misfit_ = {row, value.is_number() ? number_text(value)
                    : value.is_text() ? std::string(value.bytes())
                                      : "a blob"};
  }
}

StrictType TypeSurvey::settled_type() const {
  return type_.kind == ColumnKind::any ? StrictType{ColumnKind::text} : type_;
}

}  // namespace legacy
