#include "ext/extension/query/auto_index.h"

#include <numeric>
#include <utility>

#include "decoders/contract/scan.h"
#include "ext/extension/query/sieve.h"

namespace legacy::ext {
namespace {

// 0 for a row that no equality can match.
uint32_t hash_row(Cursor& cursor, const Row& row, const IndexShape& shape) {
  uint64_t hash = 0;
  for (const IndexedColumn& part : shape) {
    const Value cell = part.column == IndexedColumn::kRowid
                           ? Value::of_integer(static_cast<int64_t>(row.record) + 1)
                           : cursor.cell(row, part.column);
    if (cell.is_null() != (part.matching == Matching::null)) {
      return 0;
    }
    hash = hash_key(key_of(cell, part.matching), hash);
  }
  return AutoIndex::shorten(hash);
}

// A sieve tries only the start of a pattern. An index is worth the rest.
bool matches_patterns(Cursor& cursor, const Row& row, const std::vector<Condition>& filters) {
  return std::all_of(filters.begin(), filters.end(), [&](const Condition& filter) {
    return (filter.kind() != Condition::Kind::like && filter.kind() != Condition::Kind::glob) ||
           filter.admits_whole(cursor.cell(row, filter.column()));
  });
}

}  // namespace

AutoIndex::AutoIndex(Table& table, Design design, uint64_t room_for_copies,
                     const QueryContext& context)
    : design_(std::move(design)) {
  const uint64_t count = table.record_count();
  std::vector<uint32_t> hashes(static_cast<size_t>(count));
  std::vector<Range> ranges;
  if (!locate_by_key(table, design_.filters, ranges)) {
    ranges = {{0, count}};
  }
  if (!table.reach().is_direct() && RowCopies::least_bytes_for(count) < room_for_copies) {
    copies_.emplace(design_.columns, table.schema().columns.size(), count, room_for_copies);
  }
  std::vector<Sieve> sieves(design_.filters.size());
  std::for_each(sieves.begin(), sieves.end(), [&](Sieve& sieve) { sieve.reset(context.strict); });
  const std::unique_ptr<Cursor> cursor = table.cursor();
  for_each_batch(*cursor, ranges, context.workers, [&](std::span<Row> rows) {
    for (size_t index = 0; index < sieves.size() && !rows.empty(); ++index) {
      rows = rows.first(
          sieves[index].apply(design_.filters[index], *cursor, rows.data(), rows.size()));
    }
    for (const Row& row : rows) {
      const uint32_t hash = hashes.at(static_cast<size_t>(row.record)) =
          matches_patterns(*cursor, row, design_.filters) ? hash_row(*cursor, row, design_.shape)
                                                          : 0;
      if (hash != 0 && copies_) {
        copy(*cursor, row);
      }
    }
  });
  sort(hashes);
  bytes_ = starts_.size() * sizeof(uint32_t) + entries_.size() * sizeof(Entry) +
           (copies_ ? copies_->bytes() : 0);
}

void AutoIndex::copy(Cursor& cursor, const Row& row) {
  try {
    if (copies_ && copies_->add(cursor, row)) {
      return;
    }
  } catch (const Error& error) {
    if (error.fault() == Fault::io) {
      throw;
    }
  }
  copies_.reset();
}

// A counting sort by bucket, which leaves each bucket in file order.
void AutoIndex::sort(const std::vector<uint32_t>& hashes) {
  starts_.resize(
      (hashes.size() - static_cast<size_t>(std::count(hashes.begin(), hashes.end(), 0))) / 4 + 2);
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

}  // namespace legacy::ext
