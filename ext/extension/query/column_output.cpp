#include "ext/extension/query/column_output.h"

#include "ext/extension/host/guard.h"

namespace legacy::ext {
namespace {

constexpr size_t kFewestRowsAhead = 8;
// Short queries are spared the trial.
constexpr uint64_t kRowsBeforeTrial = 4 * kBatchRecords;
constexpr uint64_t kRowsAfterTrial = kRowsBeforeTrial + kBatchRecords;

}  // namespace

ColumnOutput::ColumnOutput(const std::vector<Column>& columns, bool writable)
    : demands_(columns.size()), plain_columns_(writable ? 0 : columns.size()), columns_(columns) {}

void ColumnOutput::start_batch(Cursor& decoder, std::span<Row> rows) {
  decoder_ = &decoder;
  fast_ = decoder.fast_path();
  const Placement now = fast_ != nullptr ? fast_->placement() : Placement();
  if (std::exchange(placement_, now) != now) {
    for (const auto& lane : lanes_) {
      lane->reader = ColumnReader(fast_, lane->column);
    }
  }
  follow_trial();
  const bool ahead = rows.size() >= kFewestRowsAhead && !trial_ && hold_still(rows);
  for (const auto& lane : lanes_) {
    Demand& demand = demands_[lane->column];
    demand.ready = nullptr;
    if (ahead && is_in_demand(*lane)) {
      read_ahead(*lane, rows);
    }
    demand.asked = 0;
  }
  if (ahead) {
    decoder.verify();
  }
  rows_ = rows;
}

void ColumnOutput::follow_trial() {
  const bool had_begun = rows_seen_ >= kRowsBeforeTrial;
  rows_seen_ += rows_.size();
  if (!had_begun && rows_seen_ >= kRowsBeforeTrial) {
    rows_seen_ = kRowsBeforeTrial;
    trial_.emplace(columns_.size());
  } else if (trial_ && rows_seen_ >= kRowsAfterTrial) {
    for (const auto& lane : lanes_) {
      demands_[lane->column].with_length = trial_->favours_lengths(lane->column);
    }
    trial_.reset();
  }
}

// Judged by the batch before.
bool ColumnOutput::is_in_demand(const Lane& lane) const {
  return size_t{demands_[lane.column].asked} * 2 > rows_.size() && !lane.reader.reads_nothing();
}

// Another program may write to a mapped file between two steps of a query, and a row must not mix
// values from before and after. So such rows are copied, or false returned if that would cost more
// than reading ahead saves.
bool ColumnOutput::hold_still(std::span<Row> rows) {
  constexpr size_t kBytesWorthAValue = 96;
  if (!placement_.is_live) {
    return true;
  }
  const size_t row_bytes = rows.front().bytes.size();
  const auto wanted = static_cast<size_t>(std::count_if(
      lanes_.begin(), lanes_.end(), [&](const auto& lane) { return is_in_demand(*lane); }));
  if (row_bytes >= wanted * kBytesWorthAValue) {
    return false;
  }
  held_rows_.clear();
  for (const Row& row : rows) {
    held_rows_ += row.bytes.chars();
  }
  ByteView rest(held_rows_);
  for (Row& row : rows) {
    row.bytes = rest.head(row.bytes.size());
    rest = rest.from(row.bytes.size());
  }
  return true;
}

void ColumnOutput::read_ahead(Lane& lane, std::span<const Row> rows) {
  lane.values.resize(kBatchRecords);
  lane.text.resize(kBlockLead + kBatchRecords * lane.reader.room());
  lane.reader.read(rows, lane.values.data(), lane.text.data());
  Demand& demand = demands_[lane.column];
  if (lane.reader.room() > 0 && !demand.with_length) {
    for (Value& value : std::span(lane.values).first(rows.size())) {
      value = ColumnReader::terminated(value);
    }
  }
  demand.ready = lane.values.data();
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
  const Demand& demand = demands_[column];
  if (demand.reader == nullptr || trial_) [[unlikely]] {
    return deliver_slowly(row, column, context);
  }
  const Value value =
      demand.reader->reads_nothing() ? Value() : demand.reader->read(row, text_.data());
  if (value.is_null() || *placement_.canary == 0) {
    return decode_and_deliver(row, column, context);
  }
  set_result(context, demand.with_length ? value : ColumnReader::terminated(value));
  return SQLITE_OK;
}

[[gnu::noinline]] int ColumnOutput::decode_and_deliver(const Row& row, size_t column,
                                                       sqlite3_context* context) noexcept {
  return guarded(context, [&] {
    const Value value = decode(row, column);
    set_result(context, demands_[column].with_length && value.is_text()
                            ? Value::of_text(value.bytes())
                            : value);
  });
}

// For a column's first value, and during the trial.
[[gnu::noinline]] int ColumnOutput::deliver_slowly(const Row& row, size_t column,
                                                   sqlite3_context* context) noexcept {
  return guarded(context, [&] {
    Demand& demand = demands_[column];
    if (demand.reader == nullptr) {
      lanes_.push_back(std::make_unique<Lane>(Lane{column, ColumnReader(fast_, column)}));
      demand.reader = &lanes_.back()->reader;
    }
    const Value value = decode(row, column);
    if (trial_) {
      trial_->set_result(context, column, value);
    } else {
      set_result(context, value);
    }
  });
}

Value ColumnOutput::decode(const Row& row, size_t column) {
  try {
    const Value value = decoder_->cell(row, column);
    decoder_->verify();
    return value;
  } catch (const Error& error) {
    // If the file was cut short, that is the cause of whatever went wrong.
    const std::string place =
        concat(decoder_->place(row.record), ", column ", columns_[column].name);
    naming(place, [&] { decoder_->verify(); });
    throw error.within(place);
  }
}

}  // namespace legacy::ext
