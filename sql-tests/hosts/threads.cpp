// usage: threads LIBRARY, in a copy of the fixtures. For ThreadSanitizer: each thread has its own
// connection, and all of them read the same files and write the same table. The extension's own
// threads expand the files that large_files.py has written there.
#include <atomic>
#include <iostream>
#include <thread>
#include <vector>

#include "sql-tests/runner/database.h"

namespace {

constexpr int kThreads = 4;
constexpr int kRounds = 10;

std::atomic<int> failures = 0;

void expect(sqltest::Database& db, const std::string& sql, const std::string& rows) {
  if (const sqltest::Outcome outcome = db.run(sql);
      outcome.code != SQLITE_OK || outcome.text != rows) {
    std::cerr << sql + " gave " + outcome.text + '\n';
    ++failures;
  }
}

void work(const std::string& library) {
  for (int round = 0; round < kRounds; ++round) {
    sqltest::Database db(":memory:");
    db.load(library, nullptr);
    expect(db,
           "SELECT legacy_attach('shop'), legacy_attach('dbf/text'), legacy_attach('fdb/game.fdb')",
           "2 | 10 | 15\n");
    expect(db,
           "SELECT count(*) FROM customers JOIN orders ON customer = id; SELECT * FROM gbk LIMIT 1",
           "3\n'北京市'\n");
    if (round == 0) {
      expect(db,
             "CREATE VIRTUAL TABLE large USING dbf('large*.dbc', threads=2); SELECT count(*) FROM "
             "large; SELECT rowid FROM large LIMIT 1 OFFSET 30000",
             "60000\n30001\n");
    }
    expect(db, "SELECT name FROM Objects WHERE id = 1; SELECT * FROM unmarked LIMIT 1",
           "'Brick'\n'Москва'\n");
    expect(db,
           "SELECT count(*) FROM legacy_check('monthly'); SELECT count(*) FROM "
           "legacy_tables('palmdb')",
           "0\n8\n");
    expect(
        db,
        "PRAGMA busy_timeout = 60000; CREATE VIRTUAL TABLE w USING dbf('dbf/basic.dbf', mode=rw);"
        "INSERT INTO w(qty) VALUES (1000), (-1000); SELECT sum(qty) FROM w",
        "60000\n5\n");
  }
}

}  // namespace

int main(int count, char** arguments) try {
  const std::string library = count > 1 ? arguments[1] : "";
  std::vector<std::jthread> threads;
  threads.reserve(kThreads);
  for (int index = 0; index < kThreads; ++index) {
    threads.emplace_back(work, library);
  }
  threads.clear();
  sqltest::Database db(":memory:");
  db.load(library, nullptr);
  expect(db, "CREATE VIRTUAL TABLE t USING dbf('dbf/basic.dbf'); SELECT count(*) FROM t",
         std::to_string(3 + 2 * kThreads * kRounds) + '\n');
  return failures == 0 ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
