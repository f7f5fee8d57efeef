#include "database.h"

#include <array>
#include <charconv>
#include <stdexcept>
#include <string_view>

namespace sqltest {
namespace {

std::string hex(char byte) {
  const auto bits = static_cast<unsigned char>(byte);
  return {"0123456789ABCDEF"[bits / 16], "0123456789ABCDEF"[bits % 16]};
}

// Shows the type too: a real always has a point or an exponent.
std::string literal(sqlite3_stmt* row, int column) {
  const int type = sqlite3_column_type(row, column);
  if (type == SQLITE_NULL || type == SQLITE_INTEGER) {
    return type == SQLITE_NULL ? "NULL" : std::to_string(sqlite3_column_int64(row, column));
  }
  if (type == SQLITE_FLOAT) {
    std::array<char, 32> buffer{};
    const std::string text(
        buffer.data(),
        std::to_chars(buffer.begin(), buffer.end(), sqlite3_column_double(row, column)).ptr);
    return text.find_first_of(".en") == std::string::npos ? text + ".0" : text;
  }
  const void* data =
      type == SQLITE_BLOB ? sqlite3_column_blob(row, column) : sqlite3_column_text(row, column);
  std::string text = type == SQLITE_BLOB ? "x'" : "'";
  for (const char c : std::string_view(
           static_cast<const char*>(data),
           data == nullptr ? 0 : static_cast<size_t>(sqlite3_column_bytes(row, column)))) {
    if (type == SQLITE_BLOB || (c >= 0 && c < ' ')) {
      text.append(type == SQLITE_BLOB ? "" : "\\x").append(hex(c));
    } else {
      text += c;
    }
  }
  return text + '\'';
}

}  // namespace

Database::Database(const std::string& path) {
  if (sqlite3_initialize() != SQLITE_OK || sqlite3_open(path.c_str(), &db_) != SQLITE_OK) {
    sqlite3_close(db_);
    throw std::runtime_error("cannot open " + path);
  }
}

void Database::load(const std::string& library, const char* entry_point) {
  char* error = nullptr;
  sqlite3_enable_load_extension(db_, 1);
  if (sqlite3_load_extension(db_, library.c_str(), entry_point, &error) != SQLITE_OK) {
    const std::string message = error != nullptr ? error : "cannot load the library";
    sqlite3_free(error);
    throw std::runtime_error(message);
  }
}

Outcome Database::run(const std::string& sql) {
  Outcome outcome;
  for (const char* rest = sql.c_str(); *rest != '\0' && outcome.code == SQLITE_OK;) {
    sqlite3_stmt* statement = nullptr;
    outcome.code = sqlite3_prepare_v2(db_, rest, -1, &statement, &rest);
    if (statement != nullptr) {
      while ((outcome.code = sqlite3_step(statement)) == SQLITE_ROW) {
        for (int column = 0; column < sqlite3_column_count(statement); ++column) {
          outcome.text.append(column == 0 ? "" : " | ").append(literal(statement, column));
        }
        outcome.text += '\n';
      }
      outcome.code = outcome.code == SQLITE_DONE ? SQLITE_OK : outcome.code;
    }
    if (outcome.code != SQLITE_OK) {
      outcome.text = sqlite3_errmsg(db_);
    }
    sqlite3_finalize(statement);
  }
  return outcome;
}

}  // namespace sqltest
