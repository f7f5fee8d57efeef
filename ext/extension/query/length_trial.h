#pragma once

#include <memory>

#include "decoders/base/value.h"
#include "ext/extension/host/host.h"

namespace legacy::ext {

// Finds out how a query would best be given each column's text. With length -1 SQLite knows that a
// NUL follows, but must count the bytes. With the length it need not, which is quicker if it only
// compares or stores the text, but far slower if it wants the NUL, as LIKE and a result row do.
//
// So for a few rows, text is lent with its length. SQLite gives a loan back when it takes the next
// result in its place, or sooner if it had to make a copy. A wrong verdict costs only time.
class LengthTrial {
 public:
  explicit LengthTrial(size_t column_count);

  // While the trial lasts, every result of the cursor goes through here.
  void set_result(sqlite3_context* context, size_t column, Value value);
  bool favours_lengths(size_t column) const;

 private:
  struct Tally;
  struct Loan;

  std::shared_ptr<Tally> tally_;  // SQLite may keep a loan for longer than the cursor
};

}  // namespace legacy::ext
