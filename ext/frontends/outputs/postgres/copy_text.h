#pragma once

#include <span>
#include <string>

#include "ext/frontends/migration/plan.h"

namespace frontend {

// One line of COPY. False if a cell is not of its column's kind.
bool append_copy_row(std::span<const Cell> row, const std::vector<PlannedColumn>& columns,
                     std::string& out);

}  // namespace frontend
