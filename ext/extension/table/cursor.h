#pragma once

#include <array>
#include <memory>
#include <span>
#include <vector>

#include "ext/extension/query/column_output.h"
#include "ext/extension/query/selection.h"
#include "ext/extension/query/sieve.h"
#include "ext/extension/table/table.h"

namespace legacy::ext {

// The cursor of every format. It loads and sifts rows in batches, so that stepping to the next
// row is a pointer increment.
class VirtualCursor {
 public:
  explicit VirtualCursor(VirtualTable& table);

  void start(const Plan& plan, std::span<sqlite3_value* const> values);
  // False if the batch is used up, after which next_batch must be called.
  bool next_in_batch() {
    output_.fetch_ahead(rows_[row_]);
    return ++row_ != row_count_;
  }
  void next_batch();
  bool at_end() const { return row_ == row_count_; }

  Table& source() const { return *snapshot_->table; }
  int64_t rowid() const { return static_cast<int64_t>(rows_[row_].record) + 1; }

  int deliver(size_t column, sqlite3_context* context) noexcept {
    return output_.deliver(row_, column, context);
  }

 private:
  std::unique_ptr<Cursor> open_decoder();
  bool is_worth_reading(const Plan& plan, const Term& list) const;
  void fill_batch();
  size_t sift(size_t count);

  size_t row_ = 0;
  size_t row_count_ = 0;  // in the batch

  VirtualTable& table_;
  Trust trust_;
  std::shared_ptr<void> lease_;
  std::shared_ptr<Snapshot> snapshot_;
  uint64_t record_count_ = 0;
  std::shared_ptr<Workers> workers_;
  std::unique_ptr<Cursor> decoder_;
  ColumnOutput output_;
  Selection selection_;
  // It was started before, or another is open, as when a subquery opens one for each outer row.
  bool is_in_loop_;
  bool skips_list_ = false;
  bool descending_ = false;
  size_t condition_count_ = 0;  // how many of the next two are in use
  std::vector<Condition> conditions_;
  std::vector<Sieve> sieves_;
  std::array<Row, kBatchRecords> rows_;
};

// What SQLite holds. It sees to it that rowids keep their meaning where commits renumber the rows.
class CursorHandle : public sqlite3_vtab_cursor {
 public:
  explicit CursorHandle(VirtualTable& table)
      : sqlite3_vtab_cursor{}, cursor_(std::in_place, table), table_(table) {}

  // NOLINTNEXTLINE(bugprone-unchecked-optional-access): SQLite closes a cursor whose start failed
  VirtualCursor* operator->() { return &*cursor_; }

  void start(int plan_number, std::span<sqlite3_value* const> values);
  bool gives_first_rowid() const { return gives_first_rowid_; }
  void note_first_rowid();

 private:
  void choose_rowids(const Plan& plan);
  bool names_rowids() const;

  std::optional<VirtualCursor> cursor_;
  VirtualTable& table_;
  bool has_started_ = false;
  bool gives_first_rowid_ = false;
};

}  // namespace legacy::ext
