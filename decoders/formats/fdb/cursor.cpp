#include "decoders/formats/fdb/cursor.h"

namespace legacy::fdb {

FdbCursor::FdbCursor(const std::string& path, const Source& file, const StoredTable& table,
                     const Survey& survey, const Encoding& encoding, const Options& options)
    : FastFileCursor(path, file),
      columns_(table.columns),
      survey_(survey),
      encoding_(encoding),
      distant_(file),
      values_(encoding, options) {}

size_t FdbCursor::load(Range records, Row* rows) {
  const std::vector<uint32_t>& cells = survey_.cells;
  const size_t row_bytes = columns_.size() * kCellBytes;
  for (uint64_t record = records.first; record < records.end; ++record) {
    const auto index = static_cast<size_t>(record);
    *rows = {reader_.at(cells[index], row_bytes), record};
    // In a scan, fetch the cells of the next batch while SQLite works on this one.
    const size_t later =
        records.size() == kBatchRecords ? std::min(index + kBatchRecords, cells.size() - 1) : index;
    const size_t distance = size_t{cells[later]} - cells[index];
    prefetch(rows->bytes, distance);
    prefetch(rows++->bytes, distance + std::min<size_t>(row_bytes, 64));
  }
  return static_cast<size_t>(records.size());
}

// The cell's own tag decides how it is read; the column's is only a declaration.
Value FdbCursor::cell(const Row& row, size_t column) {
  const ByteView cell = row.bytes.sub(column * kCellBytes, kCellBytes);
  const auto tag = static_cast<Tag>(cell.le<uint32_t>(0));
  const ColumnType type = column_type_of(columns_[column].tag);
  const Value value = read_tagged(tag, cell.le<uint32_t>(4));
  return column_type_of(tag) == type ? value : with_affinity(value, type, values_);
}

Value FdbCursor::read_tagged(Tag tag, uint32_t payload) {
  if (tag <= Tag::long_text && !is_text(tag) && !is_wide(tag)) {
    return number_in(tag, payload);
  }
  ByteView bytes;
  try {
    if (tag > Tag::long_text) {
      fail(Fault::damaged, "the cell has the unknown type ", static_cast<uint32_t>(tag));
    }
    if (payload == kNone) {
      return {};
    }
    bytes = is_text(tag) ? text_at(payload) : distant_.at(payload, 8);
  } catch (const Error& error) {
    return values_.lost(error);
  }
  return is_text(tag) ? values_.text(bytes) : number_in(tag, bytes.le<uint64_t>(0));
}

ByteView FdbCursor::text_at(uint32_t offset) {
  const auto text = distant_.terminated(offset, '\0', kMaxValueBytes);
  if (!text) {
    fail(Fault::damaged, "the text at offset ", offset, " runs past the end of the file");
  }
  return *text;
}

Storage FdbCursor::storage(size_t column) {
  const Tag tag = columns_[column].tag;
  const auto cell = static_cast<uint32_t>(column * kCellBytes);
  Storage storage{Storage::Form::opaque,     cell + 4, 4, 0, &encoding_, cell, ~uint32_t{0},
                  static_cast<uint32_t>(tag)};
  if (is_text(tag)) {
    storage.form = Storage::Form::distant_text;
  } else if (tag == Tag::int32) {
    storage.form = Storage::Form::int32;
  } else if (tag == Tag::float32) {
    storage.form = Storage::Form::float32;
  }
  return storage;
}

std::optional<ByteView> FdbCursor::stored_text(const Row& row, size_t column) {
  const auto offset = row.bytes.le<uint32_t>(column * kCellBytes + 4);
  return offset == kNone ? std::nullopt : std::optional(text_at(offset));
}

}  // namespace legacy::fdb
