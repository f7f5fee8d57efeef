#include "ext/extension/query/auto_index.h"

#include <numeric>
#include <utility>

#include "decoders/contract/scan.h"

namespace legacy::ext {
namespace {

// 0 for a row that no equality can match.
uint32_t hash_row(Cursor& cursor, const Row& row, const IndexShape& shape) {
  uint64_t hash = 0;
  for (const IndexedColumn& part : shape) {
    const Value cell = cursor.cell(row, part.column);
    if (!cell.is_number() && !cell.is_text()) {
      return 0;
    }
    hash = hash_key(key_of(cell, part.matching), hash);
  }
  return AutoIndex::shorten(hash);
}

}  // namespace

// A counting sort by bucket, which leaves each bucket in file order.
AutoIndex::AutoIndex(Table& table, const IndexShape& shape, sqlite3* db) {
  std::vector<uint32_t> hashes(static_cast<size_t>(table.record_count()));
  for_each_row(table, [&](Cursor& cursor, const Row& row) {
    if (row.record % 4096 == 0) {
      stop_if_interrupted(db);
    }
    hashes.at(static_cast<size_t>(row.record)) = hash_row(cursor, row, shape);
  });
  starts_.resize(hashes.size() / 4 + 2);
  for (const uint32_t hash : hashes) {
    starts_[bucket_of(hash)] += hash != 0 ? 1 : 0;
  }
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  entries_.resize(starts_.back());
  for (size_t record = hashes.size(); record-- > 0;) {
    if (const uint32_t hash = hashes[record]) {
      entries_[--starts_[bucket_of(hash)]] = {static_cast<uint32_t>(record), hash};
    }
  }
}

std::shared_ptr<const AutoIndex> AutoIndexes::find(Table& table, const IndexShape& shape,
                                                   bool eager, uint64_t limit, sqlite3* db) {
  Slot& slot = slots_[shape];
  if (slot.index || slot.impossible || !(std::exchange(slot.asked_before, true) || eager)) {
    return slot.index;
  }
  const uint64_t bytes = AutoIndex::bytes_for(table.record_count());
  slot.impossible = bytes > limit - bytes_;
  try {
    if (!slot.impossible) {
      slot.index = std::make_shared<AutoIndex>(table, shape, db);
      bytes_ += bytes;
    }
  } catch (const Error& error) {
    if (error.fault() == Fault::interrupted || error.fault() == Fault::io) {
      throw;
    }
    slot.impossible = true;  // a scan meets the same error only if the query reaches that cell
  }
  return slot.index;
}

void AutoIndexes::keep_only(uint64_t revision) {
  if (std::exchange(revision_, revision) != revision) {
    slots_.clear();
    bytes_ = 0;
  }
}

}  // namespace legacy::ext
