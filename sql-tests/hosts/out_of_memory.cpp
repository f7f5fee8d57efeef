// Run in a copy of the fixtures. Runs each workload again and again, failing the first allocation,
// then the second, and so on, of the extension and of SQLite alike. It links the static library.
#include <cstdlib>
#include <filesystem>
#include <iostream>
#include <new>
#include <utility>

#include "ext/extension/sqlite_legacy.h"
#include "sql-tests/runner/database.h"

namespace {

namespace fs = std::filesystem;

constexpr const char* kWorkloads[] = {
    "CREATE VIRTUAL TABLE t USING dbf('dbf/vfp.dbf'); SELECT * FROM t a JOIN t b ON a.var = b.var "
    "WHERE a.id IN (1, 2, '3')",
    "CREATE VIRTUAL TABLE t USING dbf('dbf/text/unmarked.dbf', mmap=no); SELECT max(text) FROM t",
    "CREATE VIRTUAL TABLE t USING dbf('monthly/*.dbc'); SELECT * FROM t WHERE _file LIKE '%02%'",
    "SELECT legacy_attach('vfp/sales.dbc'); SELECT * FROM order_lines",
    "SELECT * FROM legacy_check('dbisam/types.dat'); SELECT * FROM "
    "legacy_columns('palmdb/types.pdb')",
    "CREATE VIRTUAL TABLE IntKeys USING fdb('fdb/game.fdb'); SELECT * FROM IntKeys a JOIN IntKeys "
    "b ON a.n = b.n WHERE a.k > 0",
    "CREATE VIRTUAL TABLE t USING dbf('out/t.dbf', mode=rw); BEGIN; UPDATE t SET note = 'new'; "
    "DELETE FROM t WHERE rowid = 1;"
    "COMMIT; SELECT legacy_pack('t')",
    "CREATE VIRTUAL TABLE t USING dbf('out/new.dbf', columns='A M'); SELECT "
    "legacy_export('out/x.dbf', 'SELECT 1, ''a''')",
};

int64_t until_failure = -1;
sqlite3_mem_methods system_memory;

bool must_fail() { return until_failure >= 0 && until_failure-- == 0; }

void make_sqlite_fail_too() {
  sqlite3_config(SQLITE_CONFIG_GETMALLOC, &system_memory);
  sqlite3_mem_methods failing = system_memory;
  failing.xMalloc = [](int size) { return must_fail() ? nullptr : system_memory.xMalloc(size); };
  failing.xRealloc = [](void* block, int size) {
    return must_fail() ? nullptr : system_memory.xRealloc(block, size);
  };
  sqlite3_config(SQLITE_CONFIG_MALLOC, &failing);
}

// Before the UPDATE, after the commit, or packed.
bool is_whole(sqltest::Database&& db) {
  const std::string rows = db.run(
                                 "CREATE VIRTUAL TABLE t USING dbf('out/t.dbf'); SELECT count(*), "
                                 "sum(length(note)) FROM t")
                               .text;
  return rows == "3 | 1210\n" || rows == "2 | 6\n";
}

// The work grows with the square of the allocations, and ASan makes it several times slower.
#ifdef __SANITIZE_ADDRESS__
constexpr int64_t kStep = 3;
#else
constexpr int64_t kStep = 1;
#endif

// False if a failure was neither reported as SQLITE_NOMEM nor harmless.
bool survives(const char* sql, int64_t& failures) {
  for (int64_t allocation = 0;; allocation += kStep, ++failures) {
    fs::remove_all("out");
    fs::create_directory("out");
    fs::copy("dbf/dbase3.dbf", "out/t.dbf");
    fs::copy("dbf/dbase3.dbt", "out/t.dbt");
    int code = SQLITE_OK;
    bool failed = false;
    {
      const sqltest::Database db(":memory:");
      until_failure = allocation;
      code = sqlite3_exec(db.get(), sql, nullptr, nullptr, nullptr);
      failed = std::exchange(until_failure, -1) < 0;
      if (code != SQLITE_OK && (code != SQLITE_NOMEM || !failed)) {
        std::cerr << sql << "\nallocation " << allocation << ": " << code << ' '
                  << sqlite3_errmsg(db.get()) << '\n';
        return false;
      }
    }
    if (!is_whole(sqltest::Database(":memory:"))) {
      std::cerr << sql << "\nallocation " << allocation << " left the table torn\n";
      return false;
    }
    if (!failed) {
      return allocation > 0;
    }
  }
}

}  // namespace

void* operator new(size_t size) {
  void* block = must_fail() ? nullptr : std::malloc(std::max<size_t>(size, 1));
  return block != nullptr ? block : throw std::bad_alloc();
}
void* operator new(size_t size, const std::nothrow_t& /*tag*/) noexcept {
  return must_fail() ? nullptr : std::malloc(size);
}
void* operator new[](size_t size) { return operator new(size); }
[[gnu::noinline]] void operator delete(void* block) noexcept { std::free(block); }
void operator delete(void* block, size_t /*size*/) noexcept { operator delete(block); }
void operator delete[](void* block) noexcept { operator delete(block); }
void operator delete[](void* block, size_t /*size*/) noexcept { operator delete(block); }

int main() try {
  make_sqlite_fail_too();
  sqlite3_auto_extension(reinterpret_cast<void (*)()>(sqlite3_legacy_init));
  int64_t failures = 0;
  bool passed = true;
  for (const char* sql : kWorkloads) {
    passed = survives(sql, failures) && passed;
  }
  std::cout << failures << " allocations failed one by one\n";
  return passed ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
