#pragma once

#include <memory>
#include <span>
#include <vector>

#include "ext/extension/query/condition.h"
#include "ext/extension/query/row_copies.h"

namespace legacy::ext {

struct IndexedColumn {
  static constexpr size_t kRowid = ~size_t{0};

  size_t column = 0;
  Matching matching = Matching::text;

  bool operator==(const IndexedColumn&) const = default;
};

using IndexShape = std::vector<IndexedColumn>;

// What a cursor's statement gives its scans and indexes to work with.
struct QueryContext {
  sqlite3* db = nullptr;
  Workers* workers = nullptr;
  uint64_t index_limit = 0;
  bool strict = false;
};

// A hash index in memory over one or more columns. It holds hashes, not values, so a look-up gives
// a few rows too many and never one too few.
class AutoIndex {
 public:
  struct Entry {
    uint32_t record;
    uint32_t hash;
  };

  struct Design {
    IndexShape shape;
    std::vector<Condition> filters;  // rows that fail one are left out
    ColumnSet columns;               // those to copy, for a table whose records are hard to reach
  };

  // The most that an index takes without copies, which is while it is being built.
  static uint64_t bytes_for(uint64_t records) {
    return records < UINT32_MAX ? records * 14 : UINT64_MAX;
  }
  // From the hash of all of a row's keys. Never 0, which marks rows that are left out.
  static uint32_t shorten(uint64_t hash) {
    return static_cast<uint32_t>(mix_hash(hash, 0) >> 32) | 1;
  }

  // It does without copies if there is no place for them, or one cannot be read.
  AutoIndex(Table& table, Design design, uint64_t room_for_copies, const QueryContext& context);

  const Design& design() const { return design_; }
  uint64_t bytes() const { return bytes_; }
  const RowCopies* copies() const { return copies_ ? &*copies_ : nullptr; }

  // How many candidates it has given since `forget_found`.
  uint64_t found() const { return found_; }
  void note_found(uint64_t count) const { found_ += count; }
  void forget_found() const { found_ = 0; }

  // In file order; those with another hash are to be skipped.
  std::span<const Entry> candidates(uint32_t hash) const {
    const size_t bucket = bucket_of(hash);
    return std::span(entries_).subspan(starts_[bucket], starts_[bucket + 1] - starts_[bucket]);
  }

 private:
  size_t bucket_of(uint32_t hash) const {
    return static_cast<size_t>(uint64_t{hash} * (starts_.size() - 1) >> 32);
  }
  void copy(Cursor& cursor, const Row& row);
  void sort(const std::vector<uint32_t>& hashes);

  Design design_;
  uint64_t bytes_ = 0;
  mutable uint64_t found_ = 0;
  std::vector<uint32_t> starts_;
  std::vector<Entry> entries_;
  std::optional<RowCopies> copies_;
};

}  // namespace legacy::ext
