#include "ext/frontends/rows/cell.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "ext/frontends/support/text.h"

namespace frontend {
void append_plain(const Cell& cell, std::string& out) {
  std::array<char, 32> buffer{};
  char* const limit = buffer.data() + buffer.size();
  if (cell.type == Cell::Type::integer) {
    out.append(buffer.data(), std::to_chars(buffer.data(), limit, cell.integer).ptr);
  } else if (cell.type == Cell::Type::real) {
    const bool is_ordinary =
        cell.real == 0 || (std::abs(cell.real) >= 1e-5 && std::abs(cell.real) < 1e16);
    char* const end =
        std::to_chars(buffer.data(), limit, cell.real,
                      is_ordinary ? std::chars_format::fixed : std::chars_format::scientific)
            .ptr;
    out.append(buffer.data(), end)
        .append(is_ordinary && std::find(buffer.data(), end, '.') == end ? ".0" : "");
  } else if (cell.type == Cell::Type::blob) {
    append_hex(cell.bytes, out);
  } else {
    out += cell.bytes;
  }
}

std::string plain_text(const Cell& cell) {
  std::string text;
  append_plain(cell, text);
  return text;
}

void append_json(const Cell& cell, std::string& out) {
  if (cell.type == Cell::Type::text || cell.type == Cell::Type::blob) {
    append_json_text(plain_text(cell), out);
  } else if (cell.type == Cell::Type::null || std::isinf(cell.real)) {
    out += cell.real == 0 ? "null" : cell.real > 0 ? "9e999" : "-9e999";
  } else {
    append_plain(cell, out);
  }
}

}  // namespace frontend
