#pragma once

#include <deque>
#include <memory>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "decoders/formats/fdb/directory.h"

namespace legacy::fdb {

// A cell that stands alone: text is in the Contents, and 64-bit numbers are in the cell.
struct Cell {
  static Cell of_text(Tag tag, std::string_view text) {
    return {tag, static_cast<uint32_t>(text.size()), {.text = text.data()}};
  }
  std::string_view text() const { return {content.text, text_bytes}; }

  Tag tag = Tag::nothing;
  uint32_t text_bytes = 0;
  union {
    uint64_t bits;
    const char* text;
  } content = {0};
};

// The rows of a table in memory, by the hash of a key that they have or once had.
struct RowsByKey {
  std::unordered_multimap<uint32_t, size_t> hashed;
  std::vector<size_t> mistyped;  // their keys are of another type than the column
};

struct TableContents {
  // Call it whenever a row gets a key, to keep `by_key` whole.
  void note_key(size_t number) noexcept;
  // Makes `by_key` if need be.
  const RowsByKey& rows_by_key();

  std::span<Cell> row(size_t number) {
    return std::span(cells).subspan(number * columns.size(), columns.size());
  }
  std::span<const Cell> row(size_t number) const {
    return std::span(cells).subspan(number * columns.size(), columns.size());
  }

  std::string name;
  std::vector<StoredColumn> columns;
  std::vector<Cell> cells;
  std::vector<bool> is_erased;  // for each row, which keeps its number
  bool is_new = false;
  bool is_dropped = false;
  uint64_t revision = 0;
  std::optional<RowsByKey> by_key;
};

// A whole file in memory. Rows are in the order of a scan, followed by those that were added.
struct Contents {
  // `file` is null for one that does not exist yet. Throws for anything that could not be written
  // back.
  explicit Contents(std::shared_ptr<const std::string> file);

  // The file for these tables, arranged as the modders' usual converter does.
  std::string bytes() const;

  std::shared_ptr<const std::string> original;
  std::deque<std::string> new_texts;
  std::deque<TableContents> tables;
};

// Offsets may be taken for signed.
void require_writable_size(uint64_t bytes);

}  // namespace legacy::fdb
