#pragma once

#include <span>
#include <string>
#include <vector>

#include "decoders/base/block.h"
#include "decoders/contract/fast_path.h"

namespace legacy::ext {

// A mapped file's bytes are slow to come, and may change while they are read. This has the next
// batch's fetched in time, and copies a batch that must not change.
class RowFetcher {
 public:
  // False if the next rows are not known, so that this batch's are best fetched together.
  bool start_batch(const Placement& placement, size_t rows);
  // From a row's bytes to those that are worth fetching meanwhile; 0 if none are.
  size_t distance() const { return distance_; }
  // Asks the processor for what will be needed of the row that lies a batch after this one.
  void fetch_ahead(const Row& row) const {
    for (size_t offset = 0; offset < bytes_to_fetch_; offset += kCacheLine) {
      prefetch(row.bytes, distance_ + flag_offset_ + offset);
    }
  }

  // Another program may write to a mapped file between two steps of a query, and a row must not mix
  // values from before and after. So this points `rows` at copies, or returns false if that would
  // cost more than reading so many columns ahead saves.
  bool copy_live_rows(std::span<const Row>& rows, size_t columns);

 private:
  size_t distance_ = 0;
  size_t flag_offset_ = 0;
  size_t bytes_to_fetch_ = 0;
  std::vector<Row> copied_rows_;
  std::string copied_bytes_;
};

}  // namespace legacy::ext
