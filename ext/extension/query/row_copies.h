#pragma once

#include <string>
#include <vector>

#include "decoders/contract/table.h"
#include "decoders/streams/reader.h"
#include "decoders/streams/scratch.h"

namespace legacy::ext {

class ColumnSet {
 public:
  void add(size_t column) {
    words_.resize(std::max(words_.size(), column / 64 + 1));
    words_[column / 64] |= uint64_t{1} << column % 64;
  }
  void add(const ColumnSet& other) {
    words_.resize(std::max(words_.size(), other.words_.size()));
    for (size_t index = 0; index < other.words_.size(); ++index) {
      words_[index] |= other.words_[index];
    }
  }
  bool has(size_t column) const { return (word(column / 64) >> column % 64 & 1) != 0; }
  bool covers(const ColumnSet& other) const {
    for (size_t index = 0; index < other.words_.size(); ++index) {
      if ((other.words_[index] & ~word(index)) != 0) {
        return false;
      }
    }
    return true;
  }

 private:
  uint64_t word(size_t index) const { return index < words_.size() ? words_[index] : 0; }

  std::vector<uint64_t> words_;
};

// The values of some columns of some rows. An index keeps them for a table in which going to a
// record would mean expanding it again or opening its file. What does not fit in `room` goes to a
// temporary file.
class RowCopies {
 public:
  RowCopies(const ColumnSet& columns, size_t column_count, uint64_t record_count, uint64_t room);
  static uint64_t least_bytes_for(uint64_t records) { return records * sizeof(uint32_t); }

  // False if there is no room for it anywhere.
  bool add(Cursor& cursor, const Row& row);
  // Those in memory.
  uint64_t bytes() const { return bytes_; }

  // Asks the processor for what reading these two will need: first the later, then the sooner.
  void expect(uint64_t sooner, uint64_t later) const;

  // The columns that queries have wanted in vain, and in how many rows.
  const ColumnSet& missed_columns() const { return missed_columns_; }
  uint64_t missed_rows() const { return missed_rows_; }

 private:
  friend class CopyCursor;

  // A place is a chunk's number and an offset in that. Rows start at multiples of four.
  static constexpr int kPlacesInChunkBits = 16;
  static constexpr size_t kChunkBytes = size_t{4} << kPlacesInChunkBits;
  static constexpr uint32_t kAbsent = UINT32_MAX;

  struct Chunk {
    std::string bytes;  // each row after its length; empty once they are in the file
    uint64_t offset_in_file = 0;
  };

  bool start_chunk();
  const Chunk& chunk_of(uint64_t record, size_t& offset) const;

  std::vector<size_t> columns_;
  std::vector<uint32_t> positions_;  // for each of the table's columns, among those or kAbsent
  std::vector<uint32_t> places_;     // for each record
  std::vector<Chunk> chunks_;
  std::shared_ptr<Scratch> file_;
  std::string packed_;
  uint64_t bytes_;
  uint64_t room_;
  mutable ColumnSet missed_columns_;
  mutable uint64_t missed_rows_ = 0;
};

// Reads the copies, and goes to the table's own cursor for a column that they lack.
class CopyCursor final : public Cursor {
 public:
  explicit CopyCursor(Cursor& original) : original_(original) {}

  void use(const RowCopies& copies);

  Range batch_around(uint64_t record) override { return {record, record + 1}; }
  size_t load(Range records, Row* rows) override;
  Value cell(const Row& row, size_t column) override;
  void verify() override { original_.verify(); }
  RecordPlace place(uint64_t record) override { return original_.place(record); }

 private:
  Value original_cell(uint64_t record, size_t column);

  Cursor& original_;
  const RowCopies* copies_ = nullptr;
  const Scratch* file_ = nullptr;
  std::optional<Reader> file_reader_;
  // Of the row that was loaded.
  std::vector<Value> values_;  // as far as they have been unpacked
  ByteView packed_rest_;
  std::optional<Row> original_row_;
};

}  // namespace legacy::ext
