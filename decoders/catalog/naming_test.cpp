#include "decoders/catalog/naming.h"

#include <doctest/doctest.h>

#include "decoders/system/paths.h"

namespace legacy {
namespace {

std::string names_for(const std::vector<std::string>& paths, const Format* first_format = nullptr) {
  std::vector<ListedTable> tables;
  tables.reserve(paths.size());
  for (const std::string& path : paths) {
    tables.push_back(
        {{std::string(stem_of(path)), path, {}, {}}, tables.empty() ? first_format : nullptr});
  }
  tell_apart_by_folders(tables, "/top/");
  make_names_differ(tables);
  std::string names;
  for (const ListedTable& table : tables) {
    names += table.name + ' ';
  }
  return names;
}

TEST_CASE("tables of one name take as many folders' names as tell them apart") {
  CHECK(names_for({"/top/a/t.dbf", "/top/b/T.dbf", "/top/b/u.dbf"}) == "a_t b_T u ");
  CHECK(names_for({"/top/a/x/t.dbf", "/top/b/x/t.dbf", "/top/t.dbf"}) == "a_x_t b_x_t t ");
}

TEST_CASE("in one folder a name that repeats is numbered, and a later format yields") {
  CHECK(names_for({"/top/t.dat", "/top/T.dbf", "/top/ .dbf"}) == "t T_2 table ");
  static constexpr Format kYielding = {.yields_names = true};
  CHECK(names_for({"/top/t.db", "/top/t.dbf"}, &kYielding) == "t_2 t ");
}

TEST_CASE("a pattern is named by what comes before its first wildcard") {
  CHECK(name_for_whole("data/RDSP24*.dbc", true) == "RDSP24");
  CHECK(name_for_whole("data/sales_[12].dbf", true) == "sales");
  CHECK(name_for_whole("data/sales[2].dbf", false) == "sales[2]");
  CHECK(name_for_whole("years/*/*.dbf", true) == "years");
  CHECK(name_for_whole("*.dbf", true) == "data");
}

}  // namespace
}  // namespace legacy
