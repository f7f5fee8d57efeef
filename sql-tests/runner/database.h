#pragma once

#include <sqlite3.h>

#include <string>

namespace sqltest {

struct Outcome {
  int code = SQLITE_OK;
  std::string text;  // the rows, each value as a literal, or else the error
};

// A connection that closes itself.
class Database {
 public:
  explicit Database(const std::string& path);
  Database(const Database&) = delete;
  Database& operator=(const Database&) = delete;
  ~Database() { sqlite3_close(db_); }

  sqlite3* get() const { return db_; }
  // Throws on failure. `entry_point` may be null.
  void load(const std::string& library, const char* entry_point);
  // Runs every statement, up to the first that fails.
  Outcome run(const std::string& sql);

 private:
  sqlite3* db_ = nullptr;
};

}  // namespace sqltest
