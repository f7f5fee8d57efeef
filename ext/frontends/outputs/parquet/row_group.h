#pragma once

#include <atomic>
#include <future>

#include "ext/frontends/outputs/parquet/chunk.h"
#include "ext/frontends/rows/cell.h"

namespace frontend::parquet {

// Rows on their way into chunks, which wait in memory until the group is whole. While one batch of
// rows is gathered, a second thread encodes the one before, column by column.
class RowGroup {
 public:
  // The columns must outlive it.
  explicit RowGroup(const std::vector<Column>& columns);

  // Both are false if a type does not hold some value, perhaps an earlier one. The group is then of
  // no use.
  bool add(std::span<const Cell> row);
  bool complete();

  uint64_t rows() const { return rows_; }
  bool is_full() const;
  // After `complete`. Returns its description for the footer.
  Thrift write_to(Output& out);

 private:
  struct Batch {
    // Text and blobs have their offset in place of a number.
    struct Entry {
      uint64_t number = 0;
      uint32_t size = 0;
      Cell::Type type = Cell::Type::null;
    };

    legacy::Value value_at(size_t place) const;

    std::vector<Entry> entries;
    std::string bytes;
  };

  void start_encoding();
  bool encode(Gzip& gzip);
  bool finish_encoding();

  std::vector<Chunk> chunks_;
  uint64_t rows_ = 0;
  size_t bytes_held_ = 0;
  Batch gathered_;
  Batch encoded_;
  std::atomic<size_t> next_column_;
  Gzip gzip_;
  Gzip helpers_gzip_;
  std::future<bool> helper_;  // last, since its end waits for the thread
};

}  // namespace frontend::parquet
