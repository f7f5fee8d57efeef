#pragma once

#include <span>

#include "decoders/base/aligned_digits.h"
#include "decoders/base/padded.h"
#include "decoders/contract/fast_path.h"
#include "decoders/text/pair_table.h"

namespace legacy::ext {

// Takes a column's regular values from its rows' bytes; fast_path.h has the idea. NULL stands for a
// value that is left to Cursor::cell. Text is copied to the caller's buffer, and ends at its only
// NUL.
class ColumnReader {
 public:
  // Text that might need more is left to the cursor. kBlockLead spare bytes must precede it.
  static constexpr size_t kMostRoom = 260;

  // `fast` may be null. The reader is good until its Placement changes.
  ColumnReader(FastPath* fast, size_t column);

  bool reads_nothing() const { return functions_.one == nullptr; }
  // The bytes that each text needs; 0 if there is no text.
  size_t room() const { return room_; }

  Value read(const Row& row, char* out) const noexcept { return functions_.one(*this, row, out); }
  // The rows' texts go `stride` bytes apart.
  void read(std::span<const Row> rows, Value* values, char* out, size_t stride) const noexcept {
    functions_.many(*this, rows, values, out, stride);
  }
  // Asks the processor for what `read` needs of the row that lies `distance` bytes after this one.
  void fetch(const Row& row, size_t distance) const {
    const size_t end = distance + storage_.offset + storage_.width;
    for (size_t back = 1; back < bytes_read_; back += kCacheLine) {
      prefetch(row.bytes, end - back);
    }
    prefetch(row.bytes, end - bytes_read_);
  }

 private:
  struct Functions {
    Value (*one)(const ColumnReader&, const Row&, char*) noexcept = nullptr;
    void (*many)(const ColumnReader&, std::span<const Row>, Value*, char*,
                 size_t) noexcept = nullptr;
  };
  struct Forms;

  Functions functions_;
  Storage storage_;
  double divisor_ = 1;
  DecimalShape decimal_shape_;
  TextShape text_shape_;
  PairTable* pairs_ = nullptr;
  size_t room_ = 0;
  size_t bytes_read_;  // in whole blocks, back from the field's end
  FastPath* fast_;
  size_t column_;
};

}  // namespace legacy::ext
