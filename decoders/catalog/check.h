#pragma once

#include <functional>
#include <vector>

#include "decoders/catalog/inventory.h"

namespace legacy {

// Reads all of a table and returns what is wrong with it, up to kMaxProblemsPerTable.
// `keep_going` is called now and then, and may throw Fault::interrupted.
std::vector<Problem> check_table(const ListedTable& listed, Options options,
                                 const std::function<void()>& keep_going);

}  // namespace legacy
