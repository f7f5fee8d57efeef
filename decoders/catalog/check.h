#pragma once

#include <vector>

#include "decoders/catalog/inventory.h"

namespace legacy {

// Reads all of a table and returns what is wrong with it, up to kMaxProblemsPerTable.
std::vector<Problem> check_table(const ListedTable& listed, Options options);

}  // namespace legacy
