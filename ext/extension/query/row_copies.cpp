#include "ext/extension/query/row_copies.h"

#include "decoders/base/packed_values.h"

namespace legacy::ext {

RowCopies::RowCopies(const ColumnSet& columns, size_t column_count, uint64_t record_count)
    : places_(static_cast<size_t>(record_count)), bytes_(record_count * sizeof(uint32_t)) {
  for (size_t column = 0; column < column_count; ++column) {
    if (columns.has(column)) {
      columns_.push_back(column);
    }
  }
}

bool RowCopies::add(Cursor& cursor, const Row& row) {
  constexpr size_t kChunkBytes = size_t{1} << kChunkBits;
  packed_.clear();
  for (const size_t column : columns_) {
    pack_value(cursor.cell(row, column), packed_);
  }
  if (chunks_.empty() || chunks_.back().size() + packed_.size() >= kChunkBytes) {
    if (chunks_.size() >> (32 - kChunkBits) != 0) {
      return false;
    }
    chunks_.emplace_back().reserve(std::max(kChunkBytes, packed_.size()));
    bytes_ += chunks_.back().capacity();
  }
  places_.at(static_cast<size_t>(row.record)) =
      static_cast<uint32_t>((chunks_.size() - 1) << kChunkBits | chunks_.back().size());
  chunks_.back() += packed_;
  return true;
}

Row RowCopies::row(uint64_t record) const {
  const uint32_t place = places_[static_cast<size_t>(record)];
  return {ByteView(chunks_[place >> kChunkBits]).from(place % (1U << kChunkBits)), record};
}

void RowCopies::expect(uint64_t sooner, uint64_t later) const {
  __builtin_prefetch(&places_[static_cast<size_t>(later)]);
  __builtin_prefetch(row(sooner).bytes.data());
}

std::optional<Value> RowCopies::cell(const Row& row, size_t column) const {
  ByteView rest = row.bytes;
  for (const size_t each : columns_) {
    if (const Value value = unpack_value(rest); each == column) {
      return value;
    }
  }
  return std::nullopt;
}

Value CopyCursor::cell(const Row& row, size_t column) {
  if (const std::optional<Value> value = copies_->cell(row, column)) {
    return *value;
  }
  Row own;
  return original_.load({row.record, row.record + 1}, &own) == 1 ? original_.cell(own, column)
                                                                 : Value();
}

}  // namespace legacy::ext
