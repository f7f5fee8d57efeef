#pragma once

#include <array>

#include "decoders/base/interrupt.h"
#include "decoders/contract/table.h"

namespace legacy {

// Returns `open()`, with a lease that keeps it as it is. A commit may have come before the lease.
template <class Open>
std::shared_ptr<Table> open_leased(Open open, std::shared_ptr<void>& lease) {
  const std::shared_ptr<Table> table = open();
  lease = table->lease();
  return !lease || table->is_current() ? table : open();
}

// If the file was cut short, that is the cause of whatever went wrong, and is thrown instead.
[[noreturn]] inline void fail_in_cell(Cursor& cursor, const Row& row, const Column& column,
                                      const Error& error) {
  const RecordPlace place = cursor.place(row.record);
  try {
    cursor.verify();
  } catch (const Error& cause) {
    throw cause.in_cell(place, column.name);
  }
  throw error.in_cell(place, column.name);
}

// Cursor::cell, with the file, the record and the column in any error.
inline Value named_cell(Cursor& cursor, const Row& row, const std::vector<Column>& columns,
                        size_t column) {
  try {
    return cursor.cell(row, column);
  } catch (const Error& error) {
    fail_in_cell(cursor, row, columns[column], error);
  }
}

// Calls `visit(rows)` for each batch of the records in `ranges`, which ascend.
template <class Visit>
void for_each_batch(Cursor& cursor, std::span<const Range> ranges, Workers* workers, Visit visit) {
  std::array<Row, kBatchRecords> rows;
  cursor.expect_scan(ranges, workers);
  for (Range rest : ranges) {
    while (!rest.empty()) {
      may_stop();
      const Range batch = cursor.batch_around(rest.first).within(rest);
      visit(std::span(rows.data(), cursor.load(batch, rows.data())));
      cursor.verify();
      rest.first = batch.end;
    }
  }
}

// Calls `visit(cursor, row)` for every row, in file order.
template <class Visit>
void for_each_row(Table& table, Visit visit) {
  const Range all{0, table.record_count()};
  const std::unique_ptr<Cursor> cursor = table.cursor();
  for_each_batch(*cursor, {&all, 1}, nullptr, [&](std::span<Row> rows) {
    for (const Row& row : rows) {
      may_stop();
      visit(*cursor, row);
    }
  });
}

}  // namespace legacy
