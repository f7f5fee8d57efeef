#include "ext/frontends/rows/sink.h"

#include "ext/frontends/support/errors.h"
#include "ext/frontends/support/text.h"

namespace frontend {

std::string place_and_value(const Field& field, uint64_t row, std::string_view text) {
  constexpr size_t kMostShown = 40;
  return (row > 0 ? "row " + std::to_string(row) : "the name") + " of column " + field.name + " (" +
         enclosed(cut_to_bytes(text, kMostShown), '\'') + (text.size() > kMostShown ? "...)" : ")");
}

void Tally::add(const Field& field, uint64_t row, const Cell& cell) {
  if (count++ == 0) {
    first = place_and_value(field, row, plain_text(cell));
  }
}

uint64_t Sink::copy(const RowSource& rows, const Heading& heading, Notes& notes) try {
  begin(heading);
  const std::optional<uint64_t> count =
      rows.for_each([this](std::span<const Cell> row, uint64_t number) {
        add(row, number);
        return true;
      });
  end(notes);
  return count.value_or(0);
} catch (const SourceError&) {
  abandon();
  throw;
}

std::string Tally::words() const {
  return counted(count, "value") + (count > 1 ? ", the first in " : ", in ") + first;
}

}  // namespace frontend
