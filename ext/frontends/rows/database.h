#pragma once

#include <sqlite3.h>

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "ext/frontends/rows/cell.h"

namespace frontend {

// A connection with the extension loaded. Its errors, and those of its queries, are SourceErrors.
class Database {
 public:
  // A file is one that no one else knows of, so it takes no locks: some disks have none.
  explicit Database(const std::string& path);

  void run(const std::string& sql);
  sqlite3* get() const { return db_.get(); }
  [[noreturn]] void fail() const;

 private:
  static void close(sqlite3* db);

  std::unique_ptr<sqlite3, void (*)(sqlite3*)> db_{nullptr, close};
};

class Query {
 public:
  // Only the first statement of `sql`. The texts are bound in order.
  Query(const Database& database, std::string_view sql, const std::vector<std::string>& texts = {});

  // What follows that statement.
  std::string_view rest() const { return rest_; }
  std::vector<std::string> column_names() const;
  sqlite3_stmt* get() const { return statement_.get(); }

  // False when there are no more rows.
  bool step();
  std::span<const Cell> row() const { return row_; }
  std::string text(size_t column) const { return plain_text(row_.at(column)); }
  // Runs a statement that gives no rows, with these values.
  void run_with(std::span<const Cell> values);

 private:
  const Database& database_;
  std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)> statement_{nullptr, sqlite3_finalize};
  std::string_view rest_;
  std::vector<Cell> row_;
};

}  // namespace frontend
