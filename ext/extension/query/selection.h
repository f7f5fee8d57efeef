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
    const Plan& plan;
    bool is_repeat = false;  // within one statement
  };

  Selection(Snapshot& snapshot, Cursor& decoder, QueryContext context)
      : snapshot_(snapshot),
        decoder_(decoder),
        context_(context),
        is_direct_(snapshot.table->reach().is_direct()),
        copies_(decoder) {}

  void choose(const Query& query);
  // What to load the records with: the table's own cursor, or that of an index's copies.
  Cursor& cursor() { return *cursor_; }
  // The next records that it can load together; empty at the end.
  Range next();

 private:
  void choose_ranges();
  bool choose_copies(const Query& query);
  bool use_index(const Query& query, uint32_t patience, uint64_t hash, const Condition* list);
  bool choose_by_index(const Query& query, bool wants_look_up);
  const Condition* choose_shape(const Query& query, uint64_t& hash);
  void study(const Plan& plan);
  void collect_list(const Condition& list);
  Range next_indexed();

  Snapshot& snapshot_;
  Cursor& decoder_;
  QueryContext context_;
  bool is_direct_;
  CopyCursor copies_;
  Cursor* cursor_ = &decoder_;

  // What `study` found, for a table whose records are hard to reach.
  const Plan* studied_ = nullptr;
  ColumnSet columns_used_;
  bool seems_a_join_ = false;

  Range bounds_;
  bool descending_ = false;
  bool scanning_ = false;
  std::vector<Range> ranges_;  // the next is last
  IndexShape shape_;
  std::vector<const Condition*> others_;
  std::shared_ptr<const AutoIndex> index_;
  std::span<const AutoIndex::Entry> entries_;
  uint32_t hash_ = 0;
  std::vector<AutoIndex::Entry> collected_;
};

}  // namespace legacy::ext
