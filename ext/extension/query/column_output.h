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
  ColumnOutput(const std::vector<Column>& columns, bool writable);

  // `row` counts among those that start_batch was given.
  int deliver(size_t row, size_t column, sqlite3_context* context) noexcept {
    return column < plain_columns_ ? deliver_value(row, column, context)
                                   : deliver_if_wanted(row, column, context);
  }
  // It may point the rows at copies of their bytes.
  void start_batch(Cursor& decoder, std::span<Row> rows);
  const Placement& placement() const { return placement_; }

 private:
  // What there is for every column.
  struct Demand {
    const Value* ready = nullptr;  // for each row of the batch, if they were read ahead
    uint32_t asked = 0;            // in this batch
    bool with_length = false;
    const ColumnReader* reader = nullptr;  // its lane's
  };
  // What there is for a column once it has been asked for.
  struct Lane {
    size_t column;
    ColumnReader reader;
    std::vector<Value> values;
    std::vector<char> text;
  };

  int deliver_value(size_t row, size_t column, sqlite3_context* context) noexcept {
    Demand& demand = demands_[column];
    ++demand.asked;
    if (demand.ready == nullptr) {
      return read_and_deliver(rows_[row], column, context);
    }
    const Value value = demand.ready[row];
    if (value.is_null()) {
      return decode_and_deliver(rows_[row], column, context);
    }
    set_result(context, value);
    return SQLITE_OK;
  }
  int deliver_if_wanted(size_t row, size_t column, sqlite3_context* context) noexcept;
  int read_and_deliver(const Row& row, size_t column, sqlite3_context* context) noexcept;
  int decode_and_deliver(const Row& row, size_t column, sqlite3_context* context) noexcept;
  int deliver_slowly(const Row& row, size_t column, sqlite3_context* context) noexcept;
  Value decode(const Row& row, size_t column);
  void follow_trial();
  bool is_in_demand(const Lane& lane) const;
  bool hold_still(std::span<Row> rows);
  void read_ahead(Lane& lane, std::span<const Row> rows);

  std::vector<Demand> demands_;
  std::span<const Row> rows_;
  size_t plain_columns_;  // those that SQLite always wants when it asks: all, or none
  const std::vector<Column>& columns_;
  Cursor* decoder_ = nullptr;
  FastPath* fast_ = nullptr;
  Placement placement_;
  std::vector<std::unique_ptr<Lane>> lanes_;
  uint64_t rows_seen_ = 0;
  std::optional<LengthTrial> trial_;
  std::string held_rows_;
  std::array<char, ColumnReader::room_for(ColumnReader::kMostTextBytes)> text_;
};

}  // namespace legacy::ext
