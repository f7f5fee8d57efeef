#pragma once

#include <deque>
#include <memory>
#include <string>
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

struct TableContents {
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
