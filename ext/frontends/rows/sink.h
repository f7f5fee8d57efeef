#pragma once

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

// Where tables go, one after the other. A SourceError refuses one table; any other exception ends
// all.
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
  virtual void end(Notes& notes) = 0;
  // In place of `end`: takes the table out again, if it can.
  virtual void abandon() = 0;
  virtual void finish(Notes& notes) = 0;
};

}  // namespace frontend
