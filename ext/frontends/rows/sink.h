#pragma once

#include <filesystem>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "ext/frontends/rows/cell.h"
#include "ext/frontends/support/notes.h"

namespace frontend {

// As legacy_kind names them.
enum class Kind : uint8_t {
  any,
  text,
  integer,
  decimal,
  real,
  boolean,
  date,
  time,
  timestamp,
  blob
};

struct Field {
  bool is_numeric() const {
    return kind == Kind::integer || kind == Kind::decimal || kind == Kind::real;
  }

  std::string name;
  Kind kind = Kind::any;
  std::string import_type;
};

struct Heading {
  std::string name;
  std::vector<Field> fields;
};

// Counts the values of a table that have some trouble, and remembers the first.
struct Tally {
  void add(const Field& field, uint64_t row, const Cell& cell);
  // As in: 2 values, the first in row 7 of column BORN ('24/01/20')
  std::string words() const;

  uint64_t count = 0;
  std::string first;
};

// Where tables go. A SourceError refuses one table; any other exception ends all.
class Sink {
 public:
  Sink() = default;
  Sink(const Sink&) = delete;
  Sink& operator=(const Sink&) = delete;
  virtual ~Sink() = default;

  // The heading lasts until the table ends.
  virtual void begin(const Heading& heading) = 0;
  // Rows count from 1.
  virtual void add(std::span<const Cell> row, uint64_t number) = 0;
  // False asks for the rows once more, with no new `begin`.
  virtual bool end(Notes& notes) = 0;
  // In place of `end`: takes the table out again, if it can.
  virtual void abandon() = 0;
  virtual void finish() = 0;
};

// `converts_digits`: numbers come as text only so that a loss can be seen, and are to be numbers
// again.
std::unique_ptr<Sink> sqlite_sink(const std::filesystem::path& path, bool converts_digits);
std::unique_ptr<Sink> postgres_sink(const std::filesystem::path& path);
std::unique_ptr<Sink> excel_sink(const std::filesystem::path& path);
// An empty path is standard output.
std::unique_ptr<Sink> csv_sink(const std::filesystem::path& path, bool escapes_formulas);
std::unique_ptr<Sink> csv_folder_sink(const std::filesystem::path& folder, bool escapes_formulas);
// These two write to standard output.
std::unique_ptr<Sink> json_sink();
std::unique_ptr<Sink> screen_sink();
// The screen shows so many rows at a time, to fit its columns to them.
inline constexpr size_t kRowsHeldBack = 1000;

}  // namespace frontend
