#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "ext/frontends/rows/heading.h"

// One spelling for each value, however a format stores it.
namespace frontend {

// A finite number in the fewest digits, with no exponent: 1.50e1 is 15. Nothing for any other cell.
// The result lies in the cell or in `scratch`.
std::optional<std::string_view> fewest_digits(const Cell& cell, std::string& scratch);

// Appends bytes that are equal just for equal values of a column of that kind, and that tell where
// they end. Under Kind::real, digits that only spell out a double count as that double.
void append_canonical(const Cell& cell, Kind kind, std::string& out);
// Takes one such value off the front. A number comes as text, and then `is_number` is set.
Cell take_canonical(std::string_view& bytes, bool& is_number);

uint64_t fingerprint_of(std::string_view bytes);

}  // namespace frontend
