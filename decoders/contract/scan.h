#pragma once

#include <array>

#include "decoders/contract/table.h"

namespace legacy {

// Returns `open()`, with a lease that keeps it as it is. A commit may have come before the lease.
template <class Open>
std::shared_ptr<Table> open_leased(Open open, std::shared_ptr<void>& lease) {
  const std::shared_ptr<Table> table = open();
  lease = table->lease();
  return !lease || table->is_current() ? table : open();
}

// Calls `visit(cursor, row)` for every row, in file order.
template <class Visit>
void for_each_row(Table& table, Visit visit) {
  const Range all{0, table.record_count()};
  const std::unique_ptr<Cursor> cursor = table.cursor();
  std::array<Row, kBatchRecords> rows;
  for (uint64_t next = 0; next < all.end;) {
    const Range batch = cursor->batch_around(next).within({next, all.end});
    const size_t count = cursor->load(batch, rows.data());
    for (size_t index = 0; index < count; ++index) {
      visit(*cursor, rows[index]);
    }
    cursor->verify();
    next = batch.end;
  }
}

}  // namespace legacy
