#pragma once

#include <array>
#include <vector>

#include "decoders/base/padded.h"
#include "decoders/contract/fast_path.h"
#include "ext/extension/host/host.h"

namespace legacy::ext {

// xColumn. Each column gets a function for its storage form when it is first read; fast_path.h has
// the idea.
class ColumnOutput {
 public:
  ColumnOutput(const std::vector<Column>& columns, bool writable);

  int deliver(const Row& row, size_t column, sqlite3_context* context) noexcept {
    // SQLite may know of more columns, such as the stand-in of a table that has none.
    if (column >= lanes_.size()) [[unlikely]] {
      return SQLITE_OK;
    }
    Lane& lane = lanes_[column];
    return lane.deliver(lane, row, context);
  }
  // Call before the rows of each batch.
  void start_batch(Cursor& decoder);
  const Placement& placement() const { return placement_; }

 private:
  // All that one column's function needs, in one place.
  struct Lane {
    using Function = int (*)(Lane&, const Row&, sqlite3_context*) noexcept;

    Function deliver = nullptr;
    Function plain = nullptr;  // what `deliver` is, or wraps
    ColumnOutput* output = nullptr;
    size_t column = 0;
    Storage storage;
    double divisor = 1;
    DecimalShape shape;
  };
  struct Steps;

  static constexpr size_t kTextBytes = 256;

  void choose_anew();
  char* text() { return text_.data() + kBlockLead; }

  Cursor* decoder_ = nullptr;
  const std::vector<Column>& columns_;
  bool writable_;
  FastPath* fast_ = nullptr;
  Placement placement_;
  std::vector<Lane> lanes_;
  std::array<char, kBlockLead + kTextBytes + 1> text_{};
};

}  // namespace legacy::ext
