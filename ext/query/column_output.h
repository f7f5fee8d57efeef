#pragma once

#include <vector>

#include "decoders/common/padded.h"
#include "decoders/common/table.h"
#include "ext/host.h"
#include "ext/query/text_pool.h"

namespace legacy::ext {

// xColumn. Each column gets a function for its Storage form when it is first read, which takes a
// regular value from the row's bytes to SQLite in one step. All else goes through Cursor::cell.
class ColumnOutput {
 public:
  ColumnOutput(Cursor& decoder, const std::vector<Column>& columns, bool writable);

  int deliver(const Row& row, size_t column, sqlite3_context* context) noexcept {
    Lane& lane = lanes_[column];
    return lane.deliver(lane, row, context);
  }
  // Call after each load, since the files of a pattern differ in layout.
  void follow_layout() {
    if (layout_ != decoder_.layout()) {
      reset();
    }
  }

  struct Lane {
    using Function = int (*)(Lane&, const Row&, sqlite3_context*) noexcept;

    Function deliver = nullptr;
    Function if_wanted = nullptr;  // behind the test for a column that an UPDATE leaves alone
    size_t ahead = 0;              // from a row's bytes to this column's in the next batch
    const volatile uint8_t* canary = nullptr;
    Cursor* decoder = nullptr;
    ColumnOutput* output = nullptr;
    size_t column = 0;
    Storage storage;
    double divisor = 1;
    DecimalShape shape;
  };

 private:
  struct Steps;

  void reset();

  Cursor& decoder_;
  const std::vector<Column>& columns_;
  bool writable_;
  uint64_t layout_ = 0;
  std::vector<Lane> lanes_;
  TextPool pool_;
};

}  // namespace legacy::ext
