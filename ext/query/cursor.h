#pragma once

#include <array>
#include <memory>
#include <span>
#include <vector>

#include "ext/query/selection.h"
#include "ext/query/sieve.h"
#include "ext/table.h"
#include "ext/values.h"

namespace legacy::ext {

// The cursor of every format. It loads and sifts rows in batches, so that stepping to the next
// row is a pointer increment.
class VirtualCursor : public sqlite3_vtab_cursor {
 public:
  explicit VirtualCursor(VirtualTable& table);

  void start(int plan_number, std::span<sqlite3_value* const> values);
  // False if the batch is used up, after which next_batch must be called.
  bool next_in_batch() {
 decoder_->prefetch(*row_, 0);
 return ++row_ != batch_end_; }
  void next_batch();
  bool at_end() const { return row_ == batch_end_; }

  int64_t rowid() const { return static_cast<int64_t>(row_->record) + 1; }

  // Null if the column is to be left unset.
  Value cell(sqlite3_context* context, size_t index) {
    if (index >= plain_columns_ && leaves_unset(context, index)) [[unlikely]] {
      return {};
    }
    try {
      const Value value = decoder_->cell(*row_, index);
      decoder_->verify();
      return value;
    } catch (const Error& error) {
      fail_at(error, index);
    }
  }

 private:
  bool leaves_unset(sqlite3_context* context, size_t index) const;
  [[noreturn]] void fail_at(const Error& error, size_t column) const;
  void fill_batch();
  size_t sift(size_t count);

  const Row* row_ = nullptr;
  const Row* batch_end_ = nullptr;
  size_t plain_columns_;  // those that are always simply read

  VirtualTable& table_;
  std::shared_ptr<void> lease_;
  std::shared_ptr<Snapshot> snapshot_;
  std::unique_ptr<Cursor> decoder_;
  uint64_t record_count_ = 0;
  Selection selection_;
  bool descending_ = false;
  size_t condition_count_ = 0;  // how many of the next two are in use
  std::vector<Condition> conditions_;
  std::vector<Sieve> sieves_;
  std::array<Row, kBatchRecords> rows_;
};

}  // namespace legacy::ext
