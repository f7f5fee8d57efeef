#include "ext/frontends/structure/column_facts.h"

#include <charconv>
#include <cmath>

#include "ext/frontends/rows/typed.h"
#include "ext/frontends/structure/canonical.h"
#include "ext/frontends/support/text.h"

namespace frontend {

void ColumnFacts::add(const Cell& cell, int64_t record, Kind kind, bool minds_rounding) {
  const auto add_whole = [this](int64_t number) {
    lowest = std::min(lowest, number);
    highest = std::max(highest, number);
  };
  std::string scratch;
  if (cell.type == Cell::Type::null) {
    nulls.add(record, {});
  } else if (kind == Kind::real) {
    const double number =
        cell.type == Cell::Type::real ? cell.real : static_cast<double>(cell.integer);
    const bool is_whole = std::abs(number) < 1e15 && std::trunc(number) == number;
    places = is_whole ? places : 1;
    add_whole(is_whole ? static_cast<int64_t>(number) : 0);
    if (std::isinf(number)) {
      infinite.add(record, {});
    }
  } else if (const auto digits =
                 legacy::is_numeric(kind) ? fewest_digits(cell, scratch) : std::nullopt) {
    const size_t point = std::min(digits->find('.'), digits->size());
    whole_digits = std::max<size_t>(whole_digits, point - (digits->starts_with('-') ? 1 : 0));
    places = std::max(places, digits->size() - std::min(point + 1, digits->size()));
    int64_t whole = 0;
    std::from_chars(digits->data(), digits->data() + point, whole);
    add_whole(whole);
    if (minds_rounding && typed(cell, {.kind = Kind::integer}).is_rounded) {
      rounded.add(record, {&cell, 1});
    }
  } else if (kind == Kind::text || kind == Kind::any || kind == Kind::blob) {
    const std::string_view bytes =
        cell.type >= Cell::Type::text ? cell.bytes : std::string_view(scratch = plain_text(cell));
    longest_bytes = std::max(longest_bytes, bytes.size());
    longest = bytes.size() > longest ? std::max(longest, characters_in(bytes)) : longest;
  }
}

}  // namespace frontend
