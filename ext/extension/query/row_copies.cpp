#include "ext/extension/query/row_copies.h"

#include "decoders/base/packed_values.h"

namespace legacy::ext {

RowCopies::RowCopies(const ColumnSet& columns, size_t column_count, uint64_t record_count,
                     uint64_t room)
    : positions_(column_count, kAbsent),
      places_(static_cast<size_t>(record_count)),
      bytes_(least_bytes_for(record_count)),
      room_(room) {
  for (size_t column = 0; column < column_count; ++column) {
    if (columns.has(column)) {
      positions_[column] = static_cast<uint32_t>(columns_.size());
      columns_.push_back(column);
    }
  }
}

bool RowCopies::add(Cursor& cursor, const Row& row) {
  packed_.assign(4, '\0');
  for (const size_t column : columns_) {
    pack_value(cursor.cell(row, column), packed_);
  }
  packed_.resize((packed_.size() + 3) / 4 * 4);
  overwrite(packed_, 0, le_bytes(static_cast<uint32_t>(packed_.size())));
  if (packed_.size() > INT32_MAX ||
      ((chunks_.empty() || chunks_.back().bytes.size() + packed_.size() >= kChunkBytes) &&
       !start_chunk())) {
    return false;
  }
  std::string& chunk = chunks_.back().bytes;
  places_.at(static_cast<size_t>(row.record)) =
      static_cast<uint32_t>((chunks_.size() - 1) << kPlacesInChunkBits | chunk.size() / 4);
  chunk += packed_;
  return true;
}

// The last chunk is in memory whatever the room.
bool RowCopies::start_chunk() {
  if (chunks_.size() >> (32 - kPlacesInChunkBits) != 0) {
    return false;
  }
  const size_t size = std::max(kChunkBytes, packed_.size());
  if (!chunks_.empty() && bytes_ + size > room_) {
    Chunk& full = chunks_.back();
    file_ = file_ ? file_ : Scratch::create(kChunkBytes);
    full.offset_in_file = file_ ? file_->size() : 0;
    if (!file_ || !file_->append(ByteView(full.bytes))) {
      return false;
    }
    bytes_ -= full.bytes.capacity();
    std::string().swap(full.bytes);
  }
  chunks_.emplace_back().bytes.reserve(size);
  bytes_ += chunks_.back().bytes.capacity();
  return true;
}

const RowCopies::Chunk& RowCopies::chunk_of(uint64_t record, size_t& offset) const {
  const uint32_t place = places_[static_cast<size_t>(record)];
  offset = size_t{place % (1U << kPlacesInChunkBits)} * 4;
  return chunks_[place >> kPlacesInChunkBits];
}

void RowCopies::expect(uint64_t sooner, uint64_t later) const {
  __builtin_prefetch(&places_[static_cast<size_t>(later)]);
  size_t offset = 0;
  const Chunk& chunk = chunk_of(sooner, offset);
  prefetch(ByteView(chunk.bytes), offset);
}

void CopyCursor::use(const RowCopies& copies) {
  copies_ = &copies;
  if (copies.file_ && copies.file_.get() != file_) {
    file_reader_.emplace(copies.file_);
    file_ = copies.file_.get();
  }
}

size_t CopyCursor::load(Range records, Row* rows) {
  size_t offset = 0;
  const RowCopies::Chunk& chunk = copies_->chunk_of(records.first, offset);
  if (chunk.bytes.empty() && file_reader_) {
    const uint64_t start = chunk.offset_in_file + offset;
    packed_rest_ = file_reader_->at(start, file_reader_->at(start, 4).le<uint32_t>(0)).from(4);
  } else {
    packed_rest_ = ByteView(chunk.bytes).from(offset + 4);
  }
  values_.clear();
  original_row_.reset();
  *rows = {{}, records.first};
  return 1;
}

Value CopyCursor::cell(const Row& row, size_t column) {
  const uint32_t position = copies_->positions_[column];
  if (position == RowCopies::kAbsent) {
    return original_cell(row.record, column);
  }
  while (values_.size() <= position) {
    values_.push_back(unpack_value(packed_rest_));
  }
  return values_[position];
}

Value CopyCursor::original_cell(uint64_t record, size_t column) {
  copies_->missed_columns_.add(column);
  if (!original_row_) {
    ++copies_->missed_rows_;
    Row own;
    if (original_.load({record, record + 1}, &own) != 1) {
      fail(Fault::io, "the file changed while it was being read; run the statement again");
    }
    original_row_ = own;
  }
  return original_.cell(*original_row_, column);
}

}  // namespace legacy::ext
