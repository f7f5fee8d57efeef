#include "ext/frontends/outputs/postgres/row_size.h"

#include <algorithm>

namespace frontend {
namespace {

constexpr size_t kRowHeaderBytes = 23;
constexpr size_t kLongestKeptInRow = 24;
constexpr size_t kPointerBytes = 18;

size_t aligned(size_t bytes, size_t step) { return (bytes + step - 1) / step * step; }

// Two bytes hold four digits, counted both ways from the point, without zeros at the ends.
size_t numeric_bytes(const std::string& text) {
  const std::optional<legacy::Decimal> number = legacy::digits_in(text);
  const std::string digits =
      !number ? ""
              : std::string(aligned(number->whole.size(), 4) - number->whole.size(), '0')
                    .append(number->whole)
                    .append(number->fraction);
  const size_t first = digits.find_first_not_of('0');
  return 3 +
         (first == std::string::npos ? 0 : 2 * (digits.find_last_not_of('0') / 4 - first / 4 + 1));
}

}  // namespace

bool may_pass_a_page(const Heading& heading) {
  constexpr size_t kMostWithPadding = 32;
  return heading.fields.size() * kMostWithPadding > kMostPostgresRowBytes;
}

size_t least_row_bytes(const Heading& heading, std::span<const Cell> row) {
  const bool has_null = std::any_of(row.begin(), row.end(),
                                    [](const Cell& cell) { return cell.type == Cell::Type::null; });
  size_t bytes = aligned(kRowHeaderBytes + (has_null ? (row.size() + 7) / 8 : 0), 8);
  for (size_t column = 0; column < row.size(); ++column) {
    const Cell& cell = row[column];
    const Kind kind = stored_kind(heading.fields[column]);
    if (cell.type == Cell::Type::null) {
      continue;
    }
    if (kind == Kind::text || kind == Kind::any || kind == Kind::blob || kind == Kind::decimal) {
      const size_t own =
          kind == Kind::decimal
              ? numeric_bytes(plain_text(cell))
              : 1 + (cell.type == Cell::Type::blob ? cell.bytes.size() : plain_text(cell).size());
      bytes += own > kLongestKeptInRow ? kPointerBytes : own;
    } else {
      const size_t own = kind == Kind::boolean ? 1 : kind == Kind::date ? 4 : 8;
      bytes = aligned(bytes, own) + own;
    }
  }
  return bytes;
}

}  // namespace frontend
