#include "ext/extension/table/cursor.h"

#include <algorithm>

#include "decoders/base/interrupt.h"

namespace legacy::ext {
namespace {

constexpr uint64_t kRecordsBetweenPauses = 1 << 16;
constexpr int64_t kRecordsWorthAnyList = 8;

}  // namespace

VirtualCursor::VirtualCursor(VirtualTable& table)
    : table_(table),
      trust_(table.connection().db, table.connection().facts),
      decoder_(open_decoder()),
      output_(table.connection().db, table.columns(), table.options().writable()),
      selection_(*snapshot_, *decoder_,
                 {table.connection().db, workers_.get(), table.options().index_limit,
                  table.options().strict}),
      is_in_loop_(snapshot_.use_count() > 2) {}

std::unique_ptr<Cursor> VirtualCursor::open_decoder() {
  table_.writer().prepare_to_read();
  snapshot_ = table_.snapshots().current(lease_);
  if (snapshot_->table->reach().next > Reach().next) {
    workers_ = table_.connection().workers_for(table_.options());
  }
  return naming_file(table_.path(), [&] {
    record_count_ = snapshot_->table->record_count();
    return snapshot_->table->cursor();
  });
}

void VirtualCursor::start(const Plan& plan, std::span<sqlite3_value* const> values) {
  row_ = row_count_ = 0;
  descending_ = plan.descending;
  output_.start_query(plan.uses_one_column);
  if (conditions_.size() < plan.terms.size()) {
    sieves_ = std::vector<Sieve>(plan.terms.size());
    conditions_.resize(plan.terms.size());
  }
  condition_count_ = 0;
  const bool is_repeat = std::exchange(is_in_loop_, true);
  snapshot_->list_debt = is_repeat ? snapshot_->list_debt : 0;
  skips_list_ = false;
  int64_t listed = 0;
  Range records{0, record_count_};
  for (size_t index = 0; index < plan.terms.size(); ++index) {
    const Term& term = plan.terms[index];
    if (term.column == Term::kRowid) {
      records = records.within(rowid_range(term.test, values[index]));
      continue;
    }
    if (term.test == Test::in && !is_worth_reading(plan, term)) {
      skips_list_ = true;
      continue;
    }
    Condition& condition = conditions_[condition_count_];
    condition.assign(term, table_.columns()[static_cast<size_t>(term.column)].type, values[index],
                     trust_);
    if (term.test == Test::in) {
      listed += static_cast<int64_t>(condition.list_length()) + kRecordsWorthAnyList;
    }
    if (condition.kind() == Condition::Kind::nothing) {
      snapshot_->list_debt += listed;
      return;
    }
    if (condition.kind() != Condition::Kind::anything) {
      sieves_[condition_count_++].reset(table_.options().strict);
    }
  }
  snapshot_->list_debt += listed;
  naming_file(table_.path(), [&] {
    selection_.choose({records, std::span(conditions_).first(condition_count_), plan, is_repeat});
    fill_batch();
  });
}

// SQLite does not say whether an IN list is the same as last time, so using it means reading it
// again, whereas SQLite has it in a tree and tests it anyway. So in a loop, reading lists runs up a
// debt, and they are left to SQLite until as many records have been visited without them.
bool VirtualCursor::is_worth_reading(const Plan& plan, const Term& list) const {
  const Schema& schema = source().schema();
  if (!list.is_on_key_of(schema)) {
    return snapshot_->list_debt <= 0;
  }
  // Without this one, look-ups would need an index of the whole table.
  return (schema.key && schema.key->avoids_errors) ||
         snapshot_->list_debt <= (plan.has_look_ups() ? static_cast<int64_t>(record_count_) : 0);
}

void VirtualCursor::next_batch() {
  naming_file(table_.path(), [&] { fill_batch(); });
}

void VirtualCursor::fill_batch() {
  row_ = row_count_ = 0;
  Cursor& decoder = selection_.cursor();
  size_t count = 0;
  for (uint64_t skipped = 0; count == 0;) {
    const Range records = selection_.next();
    if (records.empty()) {
      return;
    }
    const size_t loaded = decoder.load(records, rows_.data());
    count = sift(loaded);
    decoder.verify();
    may_stop();
    snapshot_->list_debt -= skips_list_ ? static_cast<int64_t>(records.size()) : 0;
    skipped += records.size();
    if (count == 0 && skipped >= kRecordsBetweenPauses) {
      // SQLite rejects this row itself, and meanwhile sees to its progress handler.
      count = std::min<size_t>(loaded, 1);
    }
  }
  if (descending_) {
    std::reverse(rows_.data(), rows_.data() + count);
  }
  output_.start_batch(decoder, std::span(rows_).first(count));
  row_count_ = count;
}

size_t VirtualCursor::sift(size_t count) {
  for (size_t index = 0; index < condition_count_ && count > 0; ++index) {
    count = sieves_[index].apply(conditions_[index], selection_.cursor(), rows_.data(), count);
  }
  return count;
}

void CursorHandle::start(int plan_number, std::span<sqlite3_value* const> values) {
  const Plan& plan = table_.plan_numbered(plan_number);
  if (!std::exchange(has_started_, true) && (*this)->source().rowid_memory() != nullptr) {
    choose_rowids(plan);
  }
  (*this)->start(plan, values);
}

// A statement that has no use for rowids sees the file, in its own order.
void CursorHandle::choose_rowids(const Plan& plan) {
  using Older = RowidMemory::Older;
  gives_first_rowid_ = !plan.looks_up_rowid();
  Table& source = (*this)->source();
  const Older older = source.rowid_memory()->older();
  if (older != Older::none &&
      (plan.looks_up_rowid() || (older == Older::shown && names_rowids()))) {
    const std::shared_ptr<void> lease = source.lease();
    source.rowid_memory()->recall();
    cursor_.emplace(table_);
  }
}

bool CursorHandle::names_rowids() const {
  return table_.connection().facts.mentions(table_.connection().db).rowid;
}

// SQLite also asks for rowids for its own ends, as to write or to merge the branches of an OR.
void CursorHandle::note_first_rowid() {
  gives_first_rowid_ = false;
  if (runs_a_query(table_.connection().db) && names_rowids()) {
    (*this)->source().rowid_memory()->remember();
  }
}

}  // namespace legacy::ext
