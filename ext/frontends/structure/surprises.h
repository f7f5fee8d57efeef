#pragma once

#include <string>
#include <vector>

#include "ext/frontends/structure/application.h"

namespace frontend {

// Where a table's rows are not what its structure leads one to expect, a sentence for each.
std::vector<std::string> surprises_in(const Database& database, const Application& application,
                                      const AppTable& table);

}  // namespace frontend
