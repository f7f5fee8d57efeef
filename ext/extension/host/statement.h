#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "decoders/base/value.h"
#include "ext/extension/host/host.h"

namespace legacy::ext {

// Throws the connection's error unless `code` is SQLITE_OK.
void require_ok(sqlite3* db, int code);

std::string quoted_name(std::string_view name);
std::string quoted_text(std::string_view text);

// Without the spaces, comments and empty statements before it.
std::string_view from_first_word(std::string_view sql);

// Those that have been stepped, and have neither ended nor been reset.
std::vector<sqlite3_stmt*> running_statements(sqlite3* db);

// One statement that the extension runs on its host's connection.
class Statement {
 public:
  Statement(sqlite3* db, const std::string& sql);

  // False when there are no more rows.
  bool step();
  Value column(int index) const;
  sqlite3_stmt* get() const { return statement_.get(); }

 private:
  struct Finalize {
    void operator()(sqlite3_stmt* statement) const { sqlite3_finalize(statement); }
  };

  sqlite3* db_;
  std::unique_ptr<sqlite3_stmt, Finalize> statement_;
};

}  // namespace legacy::ext
