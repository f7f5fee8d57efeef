#include "ext/frontends/outputs/parquet/row_group.h"

#include <thread>

namespace frontend::parquet {
namespace {

constexpr uint64_t kRowsInGroup = 1 << 16;
constexpr size_t kBytesInGroup = size_t{32} << 20;
constexpr size_t kBytesInBatch = 1 << 20;

}  // namespace

legacy::Value RowGroup::Batch::value_at(size_t place) const {
  const Entry& entry = entries[place];
  return value_of(
      {entry.type,
       static_cast<int64_t>(entry.number),
       std::bit_cast<double>(entry.number),
       {bytes.data() + (entry.type >= Cell::Type::text ? entry.number : 0), entry.size}});
}

RowGroup::RowGroup(const std::vector<Column>& columns)
    : chunks_(columns.begin(), columns.end()), next_column_(columns.size()) {}

bool RowGroup::is_full() const { return rows_ == kRowsInGroup || bytes_held_ > kBytesInGroup; }

bool RowGroup::add(std::span<const Cell> row) {
  for (const Cell& cell : row) {
    const uint64_t number = cell.type >= Cell::Type::text   ? gathered_.bytes.size()
                            : cell.type == Cell::Type::real ? std::bit_cast<uint64_t>(cell.real)
                                                            : static_cast<uint64_t>(cell.integer);
    gathered_.entries.push_back({number, static_cast<uint32_t>(cell.bytes.size()), cell.type});
    gathered_.bytes += cell.bytes;
  }
  ++rows_;
  if (gathered_.bytes.size() + gathered_.entries.size() * sizeof(Batch::Entry) < kBytesInBatch) {
    return true;
  }
  const bool fits = finish_encoding();
  start_encoding();
  return fits;
}

bool RowGroup::complete() {
  const bool fits = finish_encoding();
  start_encoding();
  return finish_encoding() && fits;
}

// Without a second thread, all is left to `finish_encoding`.
void RowGroup::start_encoding() {
  static const bool kHasCores = std::thread::hardware_concurrency() > 1;
  std::swap(gathered_, encoded_);
  gathered_.entries.clear();
  gathered_.bytes.clear();
  next_column_ = 0;
  try {
    helper_ = kHasCores ? std::async(std::launch::async, [this] { return encode(helpers_gzip_); })
                        : std::future<bool>();
  } catch (const std::system_error&) {
    return;
  }
}

bool RowGroup::encode(Gzip& gzip) {
  for (size_t column = next_column_++; column < chunks_.size(); column = next_column_++) {
    for (size_t place = column; place < encoded_.entries.size(); place += chunks_.size()) {
      if (!chunks_[column].add(encoded_.value_at(place), gzip)) {
        return false;
      }
    }
  }
  return true;
}

bool RowGroup::finish_encoding() {
  const bool fits = encode(gzip_);
  const bool fits_there = !helper_.valid() || helper_.get();
  bytes_held_ = 0;
  for (const Chunk& chunk : chunks_) {
    bytes_held_ += chunk.bytes_held();
  }
  return fits && fits_there;
}

Thrift RowGroup::write_to(Output& out) {
  std::vector<Thrift> written;
  uint64_t bytes = 0;
  for (Chunk& chunk : chunks_) {
    written.push_back(chunk.write_to(out, gzip_));
    bytes += chunk.expanded_bytes();
  }
  return Thrift().list(1, written).i64(2, bytes).i64(3, rows_);
}

}  // namespace frontend::parquet
