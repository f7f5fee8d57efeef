#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "decoders/base/value.h"

namespace frontend {

// One value of a result. Its bytes last until the next row.
struct Cell {
  enum class Type : uint8_t { null, integer, real, text, blob };

  Type type = Type::null;
  int64_t integer = 0;
  double real = 0;
  std::string_view bytes;
};

// With a copy of its bytes.
class OwnedCell {
 public:
  OwnedCell() = default;
  explicit OwnedCell(const Cell& cell) : cell_(cell), bytes_(cell.bytes) {}

  bool is_null() const { return cell_.type == Cell::Type::null; }
  Cell get() const { return {cell_.type, cell_.integer, cell_.real, bytes_}; }

 private:
  Cell cell_;
  std::string bytes_;
};

inline legacy::Value value_of(const Cell& cell) {
  using legacy::Value;
  switch (cell.type) {
    case Cell::Type::text:
      return Value::of_text(cell.bytes);
    case Cell::Type::integer:
      return Value::of_integer(cell.integer);
    case Cell::Type::real:
      return Value::of_real(cell.real);
    case Cell::Type::blob:
      return Value::of_blob(legacy::ByteView(cell.bytes));
    default:
      return {};
  }
}

inline Cell text_or_null(std::string_view text) {
  return text.empty() ? Cell() : Cell{Cell::Type::text, 0, 0, text};
}

// Exactly: a real with the shortest digits that read back as it, a blob in hex, NULL as nothing.
void append_plain(const Cell& cell, std::string& out);
std::string plain_text(const Cell& cell);
void append_json(const Cell& cell, std::string& out);

}  // namespace frontend
