#include "decoders/tree/glob.h"

#include <doctest/doctest.h>

namespace legacy {
namespace {

TEST_CASE("patterns match whole names, ignoring case") {
  CHECK(name_matches("RD*.dbc", "rdsp2401.DBC"));
  CHECK(name_matches("*a*b", "aXbab"));
  CHECK(name_matches("?[0-3][!x]", "é2y"));
  CHECK(name_matches("[]]a[", "]a["));
  CHECK(name_matches("ДАН*", "данные"));
  CHECK_FALSE(name_matches("*.dbf", "a.dbf-journal"));
  CHECK_FALSE(name_matches("[0-3]", "4"));
  CHECK_FALSE(name_matches("a?", "a"));
}

}  // namespace
}  // namespace legacy
