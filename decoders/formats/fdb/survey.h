#pragma once

#include <vector>

#include "decoders/contract/table.h"
#include "decoders/formats/fdb/directory.h"

namespace legacy::fdb {

// What one walk along a table's chains finds. It numbers the rows as a converter would, and proves
// that each key is in its bucket, without which a look-up could silently miss a row.
struct Survey {
  // Visits no node twice. Damage goes to `report`, and the walk goes on with what is whole.
  // Keys in wrong buckets are reported only if `report_misplaced`.
  Survey(const Source& file, const StoredTable& table, const Report& report, bool report_misplaced);

  Range rows_in(uint32_t bucket) const {
    return {bucket_starts[bucket], bucket_starts[bucket + 1]};
  }

  std::vector<uint32_t> cells;          // for each row, the offset of its cells
  std::vector<uint32_t> bucket_starts;  // for each bucket and the end, the first row
  bool keys_in_place = true;
  bool has_surplus_cells = false;  // beyond the columns
};

// True for the types of first column whose hash is known.
bool is_hashed(Tag tag);

inline uint32_t bucket_of(uint32_t hash, uint32_t bucket_count) {
  return (bucket_count & (bucket_count - 1)) == 0 ? hash & (bucket_count - 1) : hash % bucket_count;
}

}  // namespace legacy::fdb
