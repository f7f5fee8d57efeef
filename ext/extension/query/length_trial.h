#pragma once

#include <vector>

#include "ext/extension/query/text_slots.h"

namespace legacy::ext {

// Finds out how a query would best be given each column's text. The safe way is a copy with length
// -1, which tells SQLite that a NUL follows. Lending the text with its length is quicker if SQLite
// only compares or stores it. It is far slower if SQLite wants the NUL, as LIKE and a result row
// do, or uses the same register for something else that needs memory.
//
// So text is lent for a few rows, to see whether it comes back for either reason or only when the
// next loan or number takes its place. A wrong verdict costs only time.
class LengthTrial {
 public:
  explicit LengthTrial(size_t column_count) : counts_(column_count) {}

  // While the trial lasts, every result of the cursor goes through here.
  void set_result(sqlite3_context* context, size_t column, Value value, bool may_lend);
  bool favours_lengths(size_t column) const;

 private:
  struct Counts {
    uint32_t lent = 0;
    uint32_t costly = 0;
  };
  struct Loan {
    size_t column;
    TextSlots slot;
  };

  void collect_loans(bool were_costly);

  std::vector<Counts> counts_;
  std::vector<Loan> loans_;  // those that SQLite had after the last result
};

}  // namespace legacy::ext
