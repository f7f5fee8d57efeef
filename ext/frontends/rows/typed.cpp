#include "ext/frontends/rows/typed.h"

namespace frontend {
namespace {

size_t digits_that_count(const legacy::Decimal& number) {
  const std::string digits = std::string(number.whole).append(number.fraction);
  const size_t first = digits.find_first_not_of('0');
  return first == std::string::npos ? 0 : digits.find_last_not_of('0') - first + 1;
}

Typed typed_digits(std::string_view text, Kind kind) {
  constexpr size_t kAlwaysKept = 15;
  const std::optional<legacy::Decimal> digits = legacy::digits_in(text);
  if (!digits) {
    return {};
  }
  if (kind == Kind::integer) {
    if (const legacy::Value whole = legacy::number_of(*digits);
        whole.kind() == legacy::Value::Kind::integer) {
      return {Typed::Type::integer, whole.integer()};
    }
  }
  const bool is_written_out = digits->exponent.empty();
  return {Typed::Type::real,
          0,
          legacy::real_of(*digits),
          (text.size() > kAlwaysKept || !is_written_out) && legacy::loses_digits(*digits),
          text.size() > kAlwaysKept ? digits_that_count(*digits) : 0,
          is_written_out};
}

}  // namespace

Typed typed(const Cell& cell, const Field& field) {
  if (cell.type == Cell::Type::integer) {
    const bool is_truth = field.kind == Kind::boolean && (cell.integer == 0 || cell.integer == 1);
    return {is_truth ? Typed::Type::truth : Typed::Type::integer, cell.integer};
  }
  if (cell.type != Cell::Type::text) {
    return {cell.type == Cell::Type::real ? Typed::Type::real : Typed::Type::as_it_is, 0,
            cell.real};
  }
  if (legacy::is_numeric(field.kind)) {
    return typed_digits(cell.bytes, field.kind);
  }
  const std::optional<int64_t> moment = legacy::moment_in(cell.bytes, field.kind);
  if (!moment) {
    return {};
  }
  return {field.kind == Kind::date   ? Typed::Type::date
          : field.kind == Kind::time ? Typed::Type::time
                                     : Typed::Type::timestamp,
          *moment};
}

}  // namespace frontend
