#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace frontend {

// One value of a result. Its bytes last until the next row.
struct Cell {
  enum class Type : uint8_t { null, integer, real, text, blob };

  Type type = Type::null;
  int64_t integer = 0;
  double real = 0;
  std::string_view bytes;
};

// Exactly: a real with the shortest digits that read back as it, a blob in hex, NULL as nothing.
void append_plain(const Cell& cell, std::string& out);
std::string plain_text(const Cell& cell);

}  // namespace frontend
