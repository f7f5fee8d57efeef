#pragma once

#include <array>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "ext/extension/host/values.h"
#include "ext/extension/query/column_reader.h"
#include "ext/extension/query/length_trial.h"

namespace legacy::ext {

// xColumn. A column that SQLite asks for in most rows is read a batch at a time, which takes far
// less for each value than reading it between SQLite's own steps. Others are read when asked for.
class ColumnOutput {
 public:
  ColumnOutput(sqlite3* db, const std::vector<Column>& columns, bool writable);

  // `row` counts among those that start_batch was given.
  int deliver(size_t row, size_t column, sqlite3_context* context) noexcept {
    return column < plain_columns_ ? deliver_value(row, column, context)
                                   : deliver_if_wanted(row, column, context);
  }
  void start_query(bool uses_one_column) { uses_one_column_ = uses_one_column; }
  void start_batch(Cursor& decoder, std::span<const Row> rows);
  // Asks the processor for what will be needed of the row that lies a batch after this one.
  void fetch_ahead(const Row& row) const {
    for (size_t offset = 0; offset < bytes_to_fetch_; offset += kCacheLine) {
      prefetch(row.bytes, fetch_distance_ + placement_.flag_offset + offset);
    }
  }

 private:
  // What there is for every column.
  struct Demand {
    const Value* ready = nullptr;  // for each row of the batch, if they were read ahead
    uint32_t asked = 0;            // in the rows that rows_counted_ counts
    bool with_length = false;
    const ColumnReader* reader = nullptr;  // its lane's
  };
  // What there is for a column once it has been asked for twice.
  struct Lane {
    size_t column;
    ColumnReader reader;
    std::vector<Value> values;
    // They take turns, since SQLite still has the last text of one batch when the next is read.
    TextSlots texts;
    TextSlots earlier_texts;
  };

  int deliver_value(size_t row, size_t column, sqlite3_context* context) noexcept {
    Demand& demand = demands_[column];
    ++demand.asked;
    if (demand.ready == nullptr) {
      return read_and_deliver(rows_[row], column, context);
    }
    const Value value = demand.ready[row];
    if (value.is_text() && !value.is_c_string()) {
      TextSlots::lend(context, value);
    } else if (!value.is_null()) {
      set_result(context, value);
    } else {
      return decode_and_deliver(rows_[row], column, context);
    }
    return SQLITE_OK;
  }
  int deliver_if_wanted(size_t row, size_t column, sqlite3_context* context) noexcept;
  int read_and_deliver(const Row& row, size_t column, sqlite3_context* context) noexcept;
  int decode_and_deliver(const Row& row, size_t column, sqlite3_context* context) noexcept;
  int deliver_slowly(const Row& row, size_t column, sqlite3_context* context) noexcept;
  Value decode(const Row& row, size_t column);
  void follow_trial();
  void find_busy_lanes();
  void plan_fetching();
  bool hold_still();
  void read_ahead(Lane& lane);

  std::vector<Demand> demands_;
  std::span<const Row> rows_;
  size_t fetch_distance_ = 0;  // to the bytes that are worth fetching ahead; 0 if none are
  size_t bytes_to_fetch_ = 0;
  size_t plain_columns_;  // those that SQLite always wants when it asks: all, or none
  const std::vector<Column>& columns_;
  sqlite3* db_;
  Cursor* decoder_ = nullptr;
  FastPath* fast_ = nullptr;
  Placement placement_;
  std::vector<std::unique_ptr<Lane>> lanes_;
  std::vector<Lane*> busy_lanes_;  // asked for in most rows lately
  bool uses_one_column_ = false;
  uint64_t rows_counted_ = 0;
  uint64_t rows_seen_ = 0;  // for the trial
  std::optional<LengthTrial> trial_;
  std::vector<Row> held_rows_;
  std::string held_bytes_;
  std::array<char, kBlockLead + ColumnReader::kMostRoom> text_;
};

}  // namespace legacy::ext
