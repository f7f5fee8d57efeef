#include "ext/extension/table/snapshots.h"

#include "decoders/catalog/pattern_table.h"

namespace legacy::ext {

std::shared_ptr<Table> Snapshots::open_anew() const {
  return open_table(origin_.format(), origin_.path(), origin_.options());
}

std::vector<Column> Snapshots::open(bool may_salvage) {
  try {
    snapshot_ = std::make_shared<Snapshot>(open_anew());
    return snapshot_->table->schema().columns;
  } catch (const Error& error) {
    if (!may_salvage || error.fault() != Fault::damaged) {
      throw;
    }
    Options lenient = origin_.options();
    lenient.salvage = true;
    try {
      return open_table(origin_.format(), origin_.path(), lenient)->schema().columns;
    } catch (const Error&) {
      throw error;
    }
  }
}

void Snapshots::require_opened() {
  if (!snapshot_) {
    adopt(open_anew());
  }
}

std::shared_ptr<Snapshot> Snapshots::current(std::shared_ptr<void>& lease) {
  declaration_.require_real();
  require_opened();
  lease = snapshot_->table->lease();
  // A correlated subquery opens a cursor for each outer row. While one is open, looking at the
  // files is therefore held to a small share of the time.
  constexpr int kPauseFactor = 8;
  const auto start = Clock::now();
  const bool in_use = snapshot_.use_count() > 1;
  if (!in_use || start >= trusted_until_ ||
      snapshot_->indexes.revision() != snapshot_->table->revision()) {
    refresh(lease);
    const auto end = Clock::now();
    trusted_until_ = in_use ? end + (end - start) * kPauseFactor : end;
  }
  return snapshot_;
}

void Snapshots::refresh(std::shared_ptr<void>& lease) {
  // If the file was replaced, the lease was on the old one, so the new one is looked at twice.
  for (int attempt = 0; attempt < 2 && !snapshot_->table->is_current(); ++attempt) {
    adopt(open_anew());
    if (const std::shared_ptr<void> before = std::exchange(lease, snapshot_->table->lease());
        before == lease) {
      break;
    }
  }
  snapshot_->indexes.keep_only(snapshot_->table->revision());
}

// SQLite asks about a statement's plans for a table in one burst.
Snapshot& Snapshots::for_planning() {
  constexpr std::chrono::microseconds kLongestGapInBurst(50);
  require_opened();
  try {
    if (Clock::now() - last_planned_ >= kLongestGapInBurst && !snapshot_->table->is_current()) {
      adopt(open_anew());
    }
  } catch (const Error&) {
    return *snapshot_;  // reading will meet it
  }
  return *snapshot_;
}

void Snapshots::adopt(std::shared_ptr<Table> table) {
  declaration_.require_alike(*table);
  snapshot_ = std::make_shared<Snapshot>(std::move(table));
}

}  // namespace legacy::ext
