#include "ext/frontends/rows/sink.h"

#include "ext/frontends/support/text.h"

namespace frontend {

void Tally::add(const Field& field, uint64_t row, const Cell& cell) {
  constexpr size_t kMostShown = 40;
  if (count++ == 0) {
    const std::string text = plain_text(cell);
    first = (row > 0 ? "row " + std::to_string(row) : "the name") + " of column " + field.name +
            " (" + enclosed(cut_to_bytes(text, kMostShown), '\'') +
            (text.size() > kMostShown ? "...)" : ")");
  }
}

std::string Tally::words() const {
  return counted(count, "value") + (count > 1 ? ", the first in " : ", in ") + first;
}

}  // namespace frontend
