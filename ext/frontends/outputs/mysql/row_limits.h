#pragma once

#include "ext/frontends/migration/plan.h"

// MySQL limits a row, and a key, by what their types could hold at four bytes a character.
namespace frontend {

// Takes the limit off some text columns until the row fits; failing that, marks the table as
// oversized.
void fit_mysql_row(PlannedTable& table, const std::vector<bool>& in_keys, Plan& plan);
std::string why_no_mysql_index(const PlannedTable& table, const std::vector<size_t>& columns);

}  // namespace frontend
