#include "ext/frontends/outputs/postgres/copy_text.h"

#include <algorithm>
#include <cstring>

#include "ext/frontends/structure/canonical.h"
#include "ext/frontends/support/text.h"

namespace frontend {
namespace {

// A backslash or a control character, looked for eight bytes at a time.
bool needs_copy_escape(std::string_view text) {
  constexpr uint64_t kOnes = 0x0101'0101'0101'0101;
  uint64_t found = 0;
  const auto test = [&found](uint64_t word) {
    const uint64_t unless_backslash = word ^ kOnes * '\\';
    found |= ((word - kOnes * ' ') & ~word) | ((unless_backslash - kOnes) & ~unless_backslash);
  };
  uint64_t word = kOnes * ' ';
  if (text.size() < sizeof word) {
    std::for_each(text.begin(), text.end(),
                  [&word](char c) { word = word << 8 | static_cast<uint8_t>(c); });
    test(word);
  }
  for (size_t at = 0; at < text.size() && text.size() >= sizeof word; at += sizeof word) {
    std::memcpy(&word, &text[std::min(at, text.size() - sizeof word)], sizeof word);
    test(word);
  }
  return (found & kOnes * 0x80) != 0;
}

void append_copy_text(std::string_view text, std::string& out) {
  for (const char& c : text) {
    if (const size_t known = std::string_view("\\\n\r\t").find(c);
        known != std::string_view::npos) {
      (out += '\\') += "\\nrt"[known];
    } else if (static_cast<uint8_t>(c) < ' ') {
      append_hex({&c, 1}, out += "\\x");
    } else {
      out += c;
    }
  }
}

}  // namespace

bool append_copy_row(std::span<const Cell> row, const std::vector<PlannedColumn>& columns,
                     std::string& out) {
  for (size_t place = 0; place < row.size(); ++place) {
    const Cell& cell = row[place];
    const PlannedColumn& column = columns[place];
    if (cell.type == Cell::Type::null) {
      out += "\\N";
    } else if (column.kind == Kind::blob) {
      append_hex(cell.type == Cell::Type::blob ? std::string(cell.bytes) : plain_text(cell),
                 out += "\\\\x");
    } else if (cell.type == Cell::Type::blob) {
      return false;
    } else if (column.is_made_integer) {
      std::string scratch;
      out += fewest_digits(cell, scratch).value_or("");
    } else if (cell.type != Cell::Type::text) {
      append_plain(cell, out);
    } else if (needs_copy_escape(cell.bytes)) {
      append_copy_text(cell.bytes, out);
    } else {
      out += cell.bytes;
    }
    out += place + 1 < row.size() ? '\t' : '\n';
  }
  return true;
}

}  // namespace frontend
