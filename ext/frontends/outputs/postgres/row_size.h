#pragma once

#include <span>

#include "ext/frontends/rows/heading.h"

// PostgreSQL keeps a row in one page, after moving its long values elsewhere.
namespace frontend {

inline constexpr size_t kMostPostgresRowBytes = 8160;

// False if no row of so few columns can be too large.
bool may_pass_a_page(const Heading& heading);
size_t least_row_bytes(const Heading& heading, std::span<const Cell> row);

}  // namespace frontend
