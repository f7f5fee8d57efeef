#include <doctest/doctest.h>

#include "decoders/strict/type_survey.h"

namespace legacy {
namespace {

std::string surveyed(DeclaredType declared, std::initializer_list<Value> values) {
  TypeSurvey survey(declared);
  for (uint64_t row = 0; const Value value : values) {
    survey.see(value, ++row);
  }
  const auto& misfit = survey.misfit();
  return survey.settled_type().name() + (misfit ? concat(" by row ", misfit->row) : "");
}

TEST_CASE("a decimal is scaled exactly, or refused") {
  const StrictType type{ColumnKind::decimal, 38, 2, true};
  const auto scaled = [&](std::string_view text) {
    const std::optional<Int128> number = type.number_for(Value::of_text(text));
    return number ? concat(number->high, ':', number->low) : "none";
  };
  CHECK(scaled("012.50") == "0:1250");
  CHECK(scaled("-0.0") == "0:0");
  CHECK(scaled("1.5e+003") == "0:150000");
  CHECK(scaled("1500e-4") == "0:15");
  CHECK(scaled("-.01") == "-1:18446744073709551615");
  CHECK(scaled("184467440737095516.16") == "1:0");
  CHECK(scaled("-184467440737095516.16") == "-1:0");
  for (const char* other : {"0.001", "1e36", "1e", "-", "1 ", "1e99999999999"}) {
    CHECK(scaled(other) == "none");
  }
}

TEST_CASE("a column is widened no further than its values need") {
  const auto text = Value::of_text;
  const DeclaredType money{ColumnKind::decimal, 8, 2, true};
  CHECK(surveyed(money, {text("99999.99"), Value()}) == "decimal(7,2)");
  CHECK(surveyed(money, {text("1"), text("1234567"), text("2")}) == "decimal(9,2) by row 2");
  CHECK(surveyed(money, {text("1.5"), text("-1.7e+308")}) == "real by row 2");
  CHECK(surveyed(money, {text("1.00000000000000000001"), text("1e40")}) == "text by row 2");
  CHECK(surveyed({ColumnKind::decimal}, {Value::of_real(0.125)}) == "decimal(18,3)");
  CHECK(surveyed({ColumnKind::decimal}, {Value::of_real(1), text("05021")}) == "text by row 2");
  CHECK(surveyed({ColumnKind::integer, 19, 0, true}, {text("9223372036854775807")}) == "integer");
  CHECK(surveyed({ColumnKind::integer, 19, 0, true}, {text("9223372036854775808")}) ==
        "decimal(19,0) by row 1");
  CHECK(surveyed({ColumnKind::date}, {text("24/01/20")}) == "text by row 1");
  CHECK(surveyed({ColumnKind::text}, {text("1999-12-24")}) == "text");
  CHECK(surveyed({}, {text("1999-12-24"), Value()}) == "date");
  CHECK(surveyed({}, {text("1999-12-24"), text("soon")}) == "text");
  CHECK(surveyed({}, {Value::of_integer(1), Value::of_real(2)}) == "real");
  CHECK(surveyed({}, {Value::of_integer(INT64_MAX), Value::of_real(2)}) == "text by row 2");
  CHECK(surveyed({}, {text("a"), text("\xFF")}) == "blob");
}

}  // namespace
}  // namespace legacy
