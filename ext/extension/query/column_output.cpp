#include "ext/extension/query/column_output.h"

#include "ext/extension/host/guard.h"

namespace legacy::ext {
namespace {

constexpr size_t kFewestRowsAhead = 8;
constexpr size_t kMostOfABatch = kBatchRecords / 2;
// Short queries are spared the trial.
constexpr uint64_t kRowsBeforeTrial = 4 * kBatchRecords;
constexpr uint64_t kRowsAfterTrial = kRowsBeforeTrial + kBatchRecords;

}  // namespace

ColumnOutput::ColumnOutput(sqlite3* db, const std::vector<Column>& columns, bool writable)
    : demands_(columns.size()),
      plain_columns_(writable ? 0 : columns.size()),
      columns_(columns),
      db_(db) {}

void ColumnOutput::start_batch(Cursor& decoder, std::span<const Row> rows) {
  for (const Lane* lane : busy_lanes_) {
    demands_[lane->column].ready = nullptr;
  }
  decoder_ = &decoder;
  fast_ = decoder.fast_path();
  const Placement now = fast_ != nullptr ? fast_->placement() : Placement();
  if (std::exchange(placement_, now) != now) {
    for (const auto& lane : lanes_) {
      lane->reader = ColumnReader(fast_, lane->column);
    }
    std::erase_if(busy_lanes_, [](const Lane* lane) { return lane->reader.reads_nothing(); });
  }
  follow_trial();
  rows_counted_ += std::exchange(rows_, rows).size();
  if (rows_counted_ >= kMostOfABatch) {
    find_busy_lanes();
  }
  plan_fetching();
  if (!busy_lanes_.empty() && rows.size() >= kFewestRowsAhead && !trial_ && hold_still()) {
    for (Lane* lane : busy_lanes_) {
      read_ahead(*lane);
    }
    decoder_->verify();
  }
}

void ColumnOutput::find_busy_lanes() {
  busy_lanes_.clear();
  for (const auto& lane : lanes_) {
    if (std::exchange(demands_[lane->column].asked, 0) > rows_counted_ / 2 &&
        !lane->reader.reads_nothing()) {
      busy_lanes_.push_back(lane.get());
    }
  }
  rows_counted_ = 0;
}

// A mapped file's bytes are slow to come. Where most records are rows, those of the next batch are
// fetched meanwhile. Otherwise the next rows are not known, so this batch's are fetched together.
void ColumnOutput::plan_fetching() {
  const bool is_dense = rows_.size() >= kMostOfABatch;
  fetch_distance_ = is_dense ? placement_.batch_bytes : 0;
  bytes_to_fetch_ = fetch_distance_ > 0 ? 1 : 0;
  if (!is_dense && placement_.is_live) {
    for (const Lane* lane : busy_lanes_) {
      for (const Row& row : rows_) {
        lane->reader.fetch(row, 0);
      }
    }
  }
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

// Another program may write to a mapped file between two steps of a query, and a row must not mix
// values from before and after. So such rows are copied, or false returned if that would cost more
// than reading ahead saves.
bool ColumnOutput::hold_still() {
  constexpr size_t kBytesWorthAValue = 96;
  constexpr size_t kBytesWorthACopy = 128;
  if (!placement_.is_live || uses_one_column_) {
    return true;
  }
  size_t bytes = 0;
  for (const Row& row : rows_) {
    bytes += row.bytes.size();
  }
  if (bytes / rows_.size() + kBytesWorthACopy >= busy_lanes_.size() * kBytesWorthAValue) {
    return false;
  }
  held_rows_.assign(rows_.begin(), rows_.end());
  held_bytes_.resize(bytes);
  size_t start = 0;
  for (Row& row : held_rows_) {
    overwrite(held_bytes_, start, row.bytes.chars());
    row.bytes = ByteView(held_bytes_).sub(start, row.bytes.size());
    start += row.bytes.size();
  }
  rows_ = held_rows_;
  bytes_to_fetch_ = fetch_distance_ / kBatchRecords;
  return true;
}

void ColumnOutput::read_ahead(Lane& lane) {
  lane.values.resize(kBatchRecords);
  if (lane.texts.is_lent()) {
    std::swap(lane.texts, lane.earlier_texts);
  }
  if (lane.texts.is_lent() || lane.texts.room() < lane.reader.room()) {
    lane.texts = TextSlots(kBatchRecords, lane.reader.room());
  }
  lane.reader.read(rows_, lane.values.data(), lane.texts.first(), lane.texts.stride());
  Demand& demand = demands_[lane.column];
  if (lane.reader.room() > 0 && !demand.with_length) {
    for (Value& value : std::span(lane.values).first(rows_.size())) {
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
  if (fetch_distance_ > 0) {
    demand.reader->fetch(row, fetch_distance_);
  }
  const Value value = demand.reader->reads_nothing()
                          ? Value()
                          : demand.reader->read(row, text_.data() + kBlockLead);
  if (value.is_null() || *placement_.canary == 0) {
    return decode_and_deliver(row, column, context);
  }
  set_result(context, demand.with_length ? value : ColumnReader::terminated(value));
  return SQLITE_OK;
}

[[gnu::noinline]] int ColumnOutput::decode_and_deliver(const Row& row, size_t column,
                                                       sqlite3_context* context) noexcept {
  return guarded(db_, context, [&] { set_result(context, decode(row, column)); });
}

// For a column's first two values, and during the trial.
[[gnu::noinline]] int ColumnOutput::deliver_slowly(const Row& row, size_t column,
                                                   sqlite3_context* context) noexcept {
  return guarded(db_, context, [&] {
    Demand& demand = demands_[column];
    if (demand.reader == nullptr && demand.asked > 1) {
      lanes_.push_back(std::make_unique<Lane>(Lane{column, ColumnReader(fast_, column)}));
      demand.reader = &lanes_.back()->reader;
    }
    const Value value = decode(row, column);
    if (trial_) {
      trial_->set_result(context, column, value,
                         demand.reader != nullptr && !demand.reader->reads_nothing());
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
