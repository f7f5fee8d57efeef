#include "ext/extension/query/row_fetcher.h"

namespace legacy::ext {

// Where most records are rows, the next batch's lie just a batch further on.
bool RowFetcher::start_batch(const Placement& placement, size_t rows) {
  const bool is_dense = rows >= kBatchRecords / 2;
  distance_ = is_dense ? placement.batch_bytes : 0;
  flag_offset_ = placement.flag_offset;
  bytes_to_fetch_ = distance_ > 0 ? 1 : 0;
  return is_dense;
}

bool RowFetcher::copy_live_rows(std::span<const Row>& rows, size_t columns) {
  constexpr size_t kBytesWorthAValue = 96;
  constexpr size_t kBytesWorthACopy = 128;
  size_t bytes = 0;
  for (const Row& row : rows) {
    bytes += row.bytes.size();
  }
  if (bytes / rows.size() + kBytesWorthACopy >= columns * kBytesWorthAValue) {
    return false;
  }
  copied_rows_.assign(rows.begin(), rows.end());
  copied_bytes_.resize(bytes);
  size_t start = 0;
  for (Row& row : copied_rows_) {
    overwrite(copied_bytes_, start, row.bytes.chars());
    row.bytes = ByteView(copied_bytes_).sub(start, row.bytes.size());
    start += row.bytes.size();
  }
  rows = copied_rows_;
  bytes_to_fetch_ = distance_ / kBatchRecords;
  return true;
}

}  // namespace legacy::ext
