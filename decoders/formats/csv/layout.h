#pragma once

#include <optional>

#include "decoders/formats/csv/records.h"

namespace legacy::csv {

// What the start of a file shows of how it was saved.
struct Layout {
  Units units = Units::bytes;
  bool has_byte_order_mark = false;
  char delimiter = kNoDelimiter;
  char passed_over_delimiter = kNoDelimiter;  // it splits the lines, and the given one does not
  bool has_space_after_delimiter = false;
  std::vector<uint64_t> title_lines;
  Record first_row;  // after the titles
  Position second_row;
};

// Throws if the file has no row.
Layout find_layout(Reader& file, std::optional<char> delimiter, std::optional<uint64_t> first_line);

}  // namespace legacy::csv
