#include "decoders/system/paths.h"

#include <doctest/doctest.h>

namespace legacy {
namespace {

TEST_CASE("a companion takes the case of the table's extension") {
  CHECK(with_extension("a.b/T.DBF", "dbt") == "a.b/T.DBT");
  CHECK(with_extension("a.b/T.Dbf", "dbt") == "a.b/T.dbt");
  CHECK(with_extension("a.b/T", "dbt") == "a.b/T.dbt");
}

}  // namespace
}  // namespace legacy
