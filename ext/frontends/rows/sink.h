#pragma once

#include <functional>
#include <span>
#include <string>

#include "ext/frontends/rows/heading.h"
#include "ext/frontends/support/notes.h"

namespace frontend {

// As in: row 7 of column BORN ('24/01/20'). Row 0 is that of the names.
std::string place_and_value(const Field& field, uint64_t row, std::string_view text);

// Counts the values of a table that have some trouble, and remembers the first.
struct Tally {
  void add(const Field& field, uint64_t row, const Cell& cell);
  // As in: 2 values, the first in row 7 of column BORN ('24/01/20')
  std::string words() const;

  uint64_t count = 0;
  std::string first;
};

// The rows of one table. Its query may be run again, and then gives the same.
struct RowSource {
  // Calls `take(row, number)` until that gives false. Returns the number of rows if it never does.
  template <class Take>
  std::optional<uint64_t> for_each(Take take) const {
    uint64_t rows = 0;
    for (Query query(database, sql); query.step(); on_row(rows)) {
      if (!take(query.row(), ++rows)) {
        return std::nullopt;
      }
    }
    return rows;
  }

  const Database& database;
  std::string sql;
  std::function<void(uint64_t rows)> on_row = [](uint64_t) {};
};

// Where tables go, one after the other. A SourceError refuses one table, and takes it out again if
// that can be done; any other exception ends all.
class TableWriter {
 public:
  TableWriter() = default;
  TableWriter(const TableWriter&) = delete;
  TableWriter& operator=(const TableWriter&) = delete;
  virtual ~TableWriter() = default;

  // Returns the number of rows.
  virtual uint64_t copy(const RowSource& rows, const Heading& heading, Notes& notes) = 0;
  virtual void finish(Notes& notes) = 0;
};

// One that takes each row once, as it comes.
class Sink : public TableWriter {
 public:
  uint64_t copy(const RowSource& rows, const Heading& heading, Notes& notes) final;

  // The heading lasts until the table ends.
  virtual void begin(const Heading& heading) = 0;
  // Rows count from 1.
  virtual void add(std::span<const Cell> row, uint64_t number) = 0;
  virtual void end(Notes& notes) = 0;
  // In place of `end`: takes the table out again, if it can.
  virtual void abandon() = 0;
};

}  // namespace frontend
