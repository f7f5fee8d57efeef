#include "ext/extension/query/column_output.h"

#include "decoders/contract/scan.h"
#include "ext/extension/host/guard.h"

namespace legacy::ext {
namespace {

constexpr size_t kFewestRowsAhead = 8;
constexpr size_t kMostOfABatch = kBatchRecords / 2;

}  // namespace

ColumnOutput::ColumnOutput(sqlite3* db, const std::vector<Column>& columns, bool writable)
    : usages_(columns.size()),
      plain_columns_(writable ? 0 : columns.size()),
      columns_(columns),
      db_(db) {}

void ColumnOutput::start_batch(Cursor& decoder, std::span<const Row> rows) {
  for (const FastColumn* fast : busy_columns_) {
    usages_[fast->column].ready = nullptr;
  }
  decoder_ = &decoder;
  fast_ = decoder.fast_path();
  const Placement now = fast_ != nullptr ? fast_->placement() : Placement();
  if (std::exchange(placement_, now) != now) {
    for (const auto& fast : fast_columns_) {
      fast->reader = ColumnReader(fast_, fast->column);
    }
    std::erase_if(busy_columns_,
                  [](const FastColumn* fast) { return fast->reader.reads_nothing(); });
  }
  rows_counted_ += std::exchange(rows_, rows).size();
  if (rows_counted_ >= kMostOfABatch) {
    find_busy_columns();
  }
  plan_fetching();
  if (!busy_columns_.empty() && rows.size() >= kFewestRowsAhead &&
      (!placement_.is_live || uses_one_column_ ||
       fetcher_.copy_live_rows(rows_, busy_columns_.size()))) {
    for (FastColumn* fast : busy_columns_) {
      read_ahead(*fast);
    }
    decoder_->verify();
  }
}

void ColumnOutput::find_busy_columns() {
  busy_columns_.clear();
  for (const auto& fast : fast_columns_) {
    if (std::exchange(usages_[fast->column].asked, 0) > rows_counted_ / 2 &&
        !fast->reader.reads_nothing()) {
      busy_columns_.push_back(fast.get());
    }
  }
  rows_counted_ = 0;
}

void ColumnOutput::plan_fetching() {
  if (!fetcher_.start_batch(placement_, rows_.size()) && placement_.is_live) {
    for (const FastColumn* fast : busy_columns_) {
      for (const Row& row : rows_) {
        fast->reader.fetch(row, 0);
      }
    }
  }
}

void ColumnOutput::read_ahead(FastColumn& fast) {
  fast.values.resize(kBatchRecords);
  const size_t stride = kBlockLead + fast.reader.room();
  fast.texts.resize(kBatchRecords * stride);
  fast.reader.read(rows_, fast.values.data(), fast.texts.data() + kBlockLead, stride);
  usages_[fast.column].ready = fast.values.data();
}

// SQLite may know of more columns, such as the stand-in of a table that has none. An UPDATE asks
// for the columns that it does not set, too. No result keeps the field's bytes.
int ColumnOutput::deliver_if_wanted(size_t row, size_t column, sqlite3_context* context) noexcept {
  return column >= columns_.size() || sqlite3_vtab_nochange(context) != 0
             ? SQLITE_OK
             : deliver_value(row, column, context);
}

int ColumnOutput::read_and_deliver(const Row& row, size_t column,
                                   sqlite3_context* context) noexcept {
  const ColumnUsage& usage = usages_[column];
  if (usage.reader == nullptr) [[unlikely]] {
    return deliver_first(row, column, context);
  }
  if (fetcher_.distance() > 0) {
    usage.reader->fetch(row, fetcher_.distance());
  }
  const Value value =
      usage.reader->reads_nothing() ? Value() : usage.reader->read(row, text_.data() + kBlockLead);
  if (value.is_null() || *placement_.canary == 0) {
    return decode_and_deliver(row, column, context);
  }
  set_result(context, value);
  return SQLITE_OK;
}

[[gnu::noinline]] int ColumnOutput::decode_and_deliver(const Row& row, size_t column,
                                                       sqlite3_context* context) noexcept {
  return guarded(db_, context, [&] { set_result(context, decode(row, column)); });
}

// For a column's first two values.
[[gnu::noinline]] int ColumnOutput::deliver_first(const Row& row, size_t column,
                                                  sqlite3_context* context) noexcept {
  return guarded(db_, context, [&] {
    ColumnUsage& usage = usages_[column];
    if (usage.reader == nullptr && usage.asked > 1) {
      fast_columns_.push_back(
          std::make_unique<FastColumn>(FastColumn{column, ColumnReader(fast_, column)}));
      usage.reader = &fast_columns_.back()->reader;
    }
    set_result(context, decode(row, column));
  });
}

Value ColumnOutput::decode(const Row& row, size_t column) {
  try {
    const Value value = decoder_->cell(row, column);
    decoder_->verify();
    return value;
  } catch (const Error& error) {
    fail_in_cell(*decoder_, row, columns_[column], error);
  }
}

}  // namespace legacy::ext
