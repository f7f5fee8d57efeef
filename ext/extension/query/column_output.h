#pragma once

#include <vector>

#include "decoders/base/padded.h"
#include "decoders/contract/table.h"
#include "ext/extension/host/host.h"
#include "ext/extension/query/text_pool.h"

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
  // Call before the rows of each batch.
  void start_batch() {
    if (layout_ != decoder_.layout() || ++batches_ == kTrialBatch || batches_ == kTrialBatch + 1) {
      choose_anew();
    }
  }

  struct Lane {
    using Function = int (*)(Lane&, const Row&, sqlite3_context*) noexcept;

    Function deliver = nullptr;
    Function plain = nullptr;  // what `deliver` is, or wraps
    size_t ahead = 0;          // from a row's bytes to this column's in the next batch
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

  // Text goes to SQLite with length -1, which tells it that a terminator follows but makes it count
  // the bytes. If it only compares or stores the text, the length is cheaper; if it needs a
  // terminator, it then copies the text and gives the buffer back early. One batch finds out which.
  static constexpr uint64_t kTrialBatch = 4;

  void choose_anew();

  Cursor& decoder_;
  const std::vector<Column>& columns_;
  bool writable_;
  uint64_t layout_ = 0;
  uint64_t batches_ = 0;
  bool on_trial_ = false;
  bool gives_lengths_ = false;
  uint64_t expected_returns_ = 0;  // of the pool's, if SQLite gives none back early
  std::vector<Lane> lanes_;
  TextPool pool_;
};

}  // namespace legacy::ext
