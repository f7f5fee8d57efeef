#pragma once

#include <map>
#include <memory>
#include <span>
#include <vector>

#include "decoders/contract/table.h"
#include "ext/extension/host/host.h"
#include "ext/extension/query/keys.h"

namespace legacy::ext {

struct IndexedColumn {
  size_t column = 0;
  Matching matching = Matching::text;

  auto operator<=>(const IndexedColumn&) const = default;
};

using IndexShape = std::vector<IndexedColumn>;

// A hash index in memory over one or more columns. It holds hashes, not values, so a look-up gives
// a few rows too many and never one too few.
class AutoIndex {
 public:
  struct Entry {
    uint32_t record;
    uint32_t hash;
  };

  // The most that an index takes, which is while it is being built.
  static uint64_t bytes_for(uint64_t records) {
    return records < UINT32_MAX ? records * 14 : UINT64_MAX;
  }
  // From the hash of all of a row's keys. Never 0, which marks rows that are left out.
  static uint32_t shorten(uint64_t hash) {
    return static_cast<uint32_t>(mix_hash(hash, 0) >> 32) | 1;
  }

  AutoIndex(Table& table, const IndexShape& shape, sqlite3* db);

  // In file order; those with another hash are to be skipped.
  std::span<const Entry> candidates(uint32_t hash) const {
    const size_t bucket = bucket_of(hash);
    return std::span(entries_).subspan(starts_[bucket], starts_[bucket + 1] - starts_[bucket]);
  }

 private:
  size_t bucket_of(uint32_t hash) const {
    return static_cast<size_t>(uint64_t{hash} * (starts_.size() - 1) >> 32);
  }

  std::vector<uint32_t> starts_;
  std::vector<Entry> entries_;
};

// The indexes of one snapshot.
class AutoIndexes {
 public:
  // Builds the index when it is asked for the second time, or at once if `eager`. Null until then,
  // if it would take the table's indexes past `limit` bytes, or if a cell cannot be read.
  std::shared_ptr<const AutoIndex> find(Table& table, const IndexShape& shape, bool eager,
                                        uint64_t limit, sqlite3* db);

  uint64_t revision() const { return revision_; }
  // Drops all indexes unless they were built at this revision of the table.
  void keep_only(uint64_t revision);

 private:
  struct Slot {
    bool asked_before = false;
    bool impossible = false;
    std::shared_ptr<const AutoIndex> index;
  };

  std::map<IndexShape, Slot> slots_;
  uint64_t bytes_ = 0;
  uint64_t revision_ = 0;
};

}  // namespace legacy::ext
