#include "decoders/base/kinds.h"

#include <doctest/doctest.h>

#include "decoders/base/error.h"

namespace legacy {
namespace {

std::string_view kind_that_holds(Value value, ColumnKind kind) {
  while (!is_of_kind(value, kind)) {
    kind = wider_than(kind);
  }
  return name_of(kind);
}

TEST_CASE("a value that is not of its column's kind needs the next that holds it") {
  const auto text = Value::of_text;
  CHECK(kind_that_holds(text("-9223372036854775808"), ColumnKind::integer) == "integer");
  CHECK(kind_that_holds(text("9223372036854775808"), ColumnKind::integer) == "decimal");
  CHECK(kind_that_holds(Value::of_real(1.5), ColumnKind::integer) == "decimal");
  CHECK(kind_that_holds(text("1.5e+009"), ColumnKind::decimal) == "decimal");
  CHECK(kind_that_holds(text("1.2.3"), ColumnKind::integer) == "text");
  CHECK(kind_that_holds(text("1e9999"), ColumnKind::decimal) == "text");
  CHECK(kind_that_holds(text("2024-02-29"), ColumnKind::date) == "date");
  CHECK(kind_that_holds(text("2023-02-29"), ColumnKind::date) == "text");
  CHECK(kind_that_holds(text("24:00:00"), ColumnKind::time) == "text");
  CHECK(kind_that_holds(Value::of_integer(2), ColumnKind::boolean) == "text");
  CHECK(kind_that_holds(text({"a\0b", 3}), ColumnKind::date) == "blob");
  CHECK(kind_that_holds(Value(), ColumnKind::date) == "date");
}

TEST_CASE("moments count milliseconds") {
  CHECK(moment_in("1970-01-02", ColumnKind::date) == 86'400'000);
  CHECK(moment_in("1969-12-31 23:59:59.999", ColumnKind::timestamp) == -1);
  CHECK(moment_in("00:01:00", ColumnKind::time) == 60'000);
  CHECK(!moment_in("1970-01-02", ColumnKind::timestamp));
  CHECK(!moment_in("1970-01-02", ColumnKind::text));
}

TEST_CASE("an error keeps its parts as callers add to it") {
  const Error error = Error(Fault::missing, "no memo", {"memo=", " (give memo=)"})
                          .mended_by(by_salvage("; or salvage"))
                          .in_cell({"t.dbf", 6}, "NOTE")
                          .in_file("other.zip");
  CHECK(std::string(error.what()) ==
        "t.dbf: record 7, column NOTE: no memo (give memo=); or salvage");
  CHECK(error.facts().message == "t.dbf: record 7, column NOTE: no memo");
  CHECK(error.facts().remedy == "salvage=yes");
  CHECK(error.facts().path == "t.dbf");
  CHECK(error.facts().record == 6);
  CHECK(error.facts().column == "NOTE");
}

}  // namespace
}  // namespace legacy
