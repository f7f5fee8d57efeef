#pragma once

#include <string>
#include <vector>

#include "decoders/catalog/listed_table.h"

namespace legacy {

// What the rows of a table that opens leave out, or take in. Under salvage=yes it reads them all,
// to count what is lost.
std::vector<std::string> remarks_on(const ListedTable& listed, Table& table,
                                    const Options& options);

}  // namespace legacy
