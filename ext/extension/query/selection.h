#pragma once

#include <memory>
#include <span>
#include <vector>

#include "ext/extension/query/condition.h"
#include "ext/extension/query/snapshot.h"

namespace legacy::ext {

// The records that a cursor is to visit, in file order or its reverse: all within the rowid
// bounds, those that the table's own key finds, or those that an automatic index does.
class Selection {
 public:
  struct Query {
    Range records;
    std::span<const Condition> conditions;
    bool descending = false;
    uint64_t index_limit = 0;
    sqlite3* db = nullptr;
  };

  void choose(Snapshot& snapshot, const Query& query);
  void clear();

  // The next records that the cursor can load together; empty at the end.
  Range next(Cursor& cursor);

 private:
  bool choose_by_index(Snapshot& snapshot, const Query& query, bool eager);
  void collect_list(const Condition& list);
  Range next_indexed();

  Range bounds_;
  bool descending_ = false;
  std::vector<Range> ranges_;  // the next is last
  IndexShape shape_;
  std::shared_ptr<const AutoIndex> index_;
  std::span<const AutoIndex::Entry> entries_;
  uint32_t hash_ = 0;
  std::vector<AutoIndex::Entry> collected_;
};

}  // namespace legacy::ext
