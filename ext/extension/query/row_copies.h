#pragma once

#include <string>
#include <vector>

#include "decoders/contract/table.h"

namespace legacy::ext {

class ColumnSet {
 public:
  void add(size_t column) {
    words_.resize(std::max(words_.size(), column / 64 + 1));
    words_[column / 64] |= uint64_t{1} << column % 64;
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

// The values of some columns of some rows, in memory. An index keeps them for a table in which
// going to a record would mean expanding it again or opening its file.
class RowCopies {
 public:
  RowCopies(const ColumnSet& columns, size_t column_count, uint64_t record_count);

  // False if there is no more room to number the bytes.
  bool add(Cursor& cursor, const Row& row);
  uint64_t bytes() const { return bytes_; }

  Row row(uint64_t record) const;
  // Asks the processor for what reading these two will need: first the later, then the sooner.
  void expect(uint64_t sooner, uint64_t later) const;
  // Nothing if the column was not copied.
  std::optional<Value> cell(const Row& row, size_t column) const;

 private:
  static constexpr int kChunkBits = 18;

  std::vector<size_t> columns_;
  std::vector<uint32_t> places_;  // for each record, its chunk and the offset in that
  std::vector<std::string> chunks_;
  std::string packed_;
  uint64_t bytes_;
};

// Reads the copies, and goes to the table's own cursor for a column that they lack.
class CopyCursor final : public Cursor {
 public:
  explicit CopyCursor(Cursor& original) : original_(original) {}

  void use(const RowCopies& copies) { copies_ = &copies; }

  Range batch_around(uint64_t record) override { return {record, record + 1}; }
  size_t load(Range records, Row* rows) override {
    *rows = copies_->row(records.first);
    return 1;
  }
  Value cell(const Row& row, size_t column) override;
  void verify() override { original_.verify(); }
  std::string place(uint64_t record) override { return original_.place(record); }

 private:
  Cursor& original_;
  const RowCopies* copies_ = nullptr;
};

}  // namespace legacy::ext
