#pragma once

#include <array>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "ext/extension/host/values.h"
#include "ext/extension/query/column_reader.h"
#include "ext/extension/query/row_fetcher.h"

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
  void fetch_ahead(const Row& row) const { fetcher_.fetch_ahead(row); }

 private:
  // How often SQLite asks for this column, and how it is served.
  struct ColumnUsage {
    const Value* ready = nullptr;          // for each row of the batch, if they were read ahead
    uint32_t asked = 0;                    // in the rows that rows_counted_ counts
    const ColumnReader* reader = nullptr;  // its FastColumn's
  };
  // Reads a column from the stored bytes, once it has been asked for twice.
  struct FastColumn {
    size_t column;
    ColumnReader reader;
    std::vector<Value> values;
    std::string texts;
  };

  int deliver_value(size_t row, size_t column, sqlite3_context* context) noexcept {
    ColumnUsage& usage = usages_[column];
    ++usage.asked;
    if (usage.ready == nullptr) {
      return read_and_deliver(rows_[row], column, context);
    }
    const Value value = usage.ready[row];
    if (value.is_null()) {
      return decode_and_deliver(rows_[row], column, context);
    }
    set_result(context, value);
    return SQLITE_OK;
  }
  int deliver_if_wanted(size_t row, size_t column, sqlite3_context* context) noexcept;
  int read_and_deliver(const Row& row, size_t column, sqlite3_context* context) noexcept;
  int decode_and_deliver(const Row& row, size_t column, sqlite3_context* context) noexcept;
  int deliver_first(const Row& row, size_t column, sqlite3_context* context) noexcept;
  Value decode(const Row& row, size_t column);
  void find_busy_columns();
  void plan_fetching();
  void read_ahead(FastColumn& fast);

  std::vector<ColumnUsage> usages_;
  std::span<const Row> rows_;
  RowFetcher fetcher_;
  size_t plain_columns_;  // those that SQLite always wants when it asks: all, or none
  const std::vector<Column>& columns_;
  sqlite3* db_;
  Cursor* decoder_ = nullptr;
  FastPath* fast_ = nullptr;
  Placement placement_;
  std::vector<std::unique_ptr<FastColumn>> fast_columns_;
  std::vector<FastColumn*> busy_columns_;  // asked for in most rows lately
  bool uses_one_column_ = false;
  uint64_t rows_counted_ = 0;
  std::array<char, kBlockLead + ColumnReader::kMostRoom> text_;
};

}  // namespace legacy::ext
