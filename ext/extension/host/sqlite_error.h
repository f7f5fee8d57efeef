#pragma once

#include <stdexcept>

namespace legacy::ext {

// A failure that SQLite itself reported.
class SqliteError : public std::runtime_error {
 public:
  SqliteError(int code, const char* message) : std::runtime_error(message), code_(code) {}
  int code() const { return code_; }

 private:
  int code_;
};

}  // namespace legacy::ext
