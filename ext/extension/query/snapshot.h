#pragma once

#include <memory>

#include "ext/extension/query/index_store.h"
#include "ext/extension/query/statistics.h"

namespace legacy::ext {

// One state of a table's files, with the indexes that were built on it. Cursors share it, so a
// running statement keeps its snapshot when a later one finds that the files have changed.
struct Snapshot {
  explicit Snapshot(std::shared_ptr<Table> opened) : table(std::move(opened)) {}

  std::shared_ptr<Table> table;
  IndexStore indexes;
  Statistics statistics;
  uint64_t rescanned = 0;  // records that statements have scanned more than once
  int64_t list_debt = 0;   // see VirtualCursor::is_worth_reading
};

}  // namespace legacy::ext
