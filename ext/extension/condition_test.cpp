#include "ext/extension/query/condition.h"

#include <doctest/doctest.h>

#include "ext/extension/host/statement.h"
#include "ext/extension/sqlite_legacy.h"

// These two are called before the extension has a host.
#undef sqlite3_auto_extension
#undef sqlite3_open

namespace legacy::ext {
namespace {

std::shared_ptr<sqlite3> connected() {
  sqlite3_auto_extension(reinterpret_cast<void (*)()>(sqlite3_legacy_init));
  sqlite3* db = nullptr;
  REQUIRE(sqlite3_open(":memory:", &db) == SQLITE_OK);
  return {db, sqlite3_close};
}

Condition condition_for(sqlite3* db, Test test, ColumnType type, const std::string& literal) {
  Statement value(db, "SELECT " + literal);
  REQUIRE(value.step());
  Trust trust;
  Condition condition;
  condition.assign({0, test, Collation::binary, true}, type, sqlite3_column_value(value.get(), 0),
                   trust);
  return condition;
}

TEST_CASE("a condition passes every cell that SQLite finds to match") {
  const auto db = connected();
  const char* const literals[] = {
      "NULL", "1",    "1.0",  "2.5",  "'1'",  "' 1'",    "'1e0'",
      "''",   "'ab'", "'AB'", "'a%'", "'a*'", "x'6162'", "9007199254740993"};
  const std::pair<Test, const char*> tests[] = {{Test::equal, "="},     {Test::is, "IS"},
                                                {Test::less, "<"},      {Test::greater_equal, ">="},
                                                {Test::like, "LIKE"},   {Test::glob, "GLOB"},
                                                {Test::not_equal, "<>"}};
  int matches = 0;
  for (const auto& [type, declared] : {std::pair(ColumnType::text, "TEXT"),
                                       {ColumnType::integer, "INTEGER"},
                                       {ColumnType::real, "REAL"}}) {
    const std::string table = concat("of_", declared);
    Statement(db.get(), concat("CREATE TABLE ", table, "(c ", declared, ')')).step();
    for (const char* cell : literals) {
      Statement(db.get(), concat("INSERT INTO ", table, " VALUES (", cell, ')')).step();
    }
    for (const auto& [test, words] : tests) {
      for (const char* literal : literals) {
        const Condition condition = condition_for(db.get(), test, type, literal);
        const std::string sql = concat("SELECT c FROM ", table, " WHERE c ", words, ' ', literal);
        for (Statement rows(db.get(), sql); rows.step(); ++matches) {
          CHECK_MESSAGE(condition.admits(rows.column(0)), sql);
        }
      }
    }
  }
  CHECK(matches > 1000);
}

TEST_CASE("a condition rules out what cannot match") {
  const auto db = connected();
  CHECK(!condition_for(db.get(), Test::equal, ColumnType::text, "'ab'")
             .admits(Value::of_text("abc")));
  CHECK(
      !condition_for(db.get(), Test::less, ColumnType::integer, "5").admits(Value::of_integer(6)));
  CHECK(
      !condition_for(db.get(), Test::like, ColumnType::text, "'ab%'").admits(Value::of_text("ba")));
  CHECK(condition_for(db.get(), Test::equal, ColumnType::text, "NULL").kind() ==
        Condition::Kind::nothing);
}

}  // namespace
}  // namespace legacy::ext
