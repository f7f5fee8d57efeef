#pragma once

#include <string>
#include <vector>

#include "decoders/contract/options.h"
#include "decoders/formats/dbf/index/kinds.h"

namespace legacy::dbf {

// The paths of the files in indexes=, which must exist.
std::vector<std::string> listed_indexes(const std::string& table_path, const Options& options);
// Those, and the index files that have the table's name and a usual ending. Each comes once. X.CDX
// is not X.BAK's if there is an X.DBF.
std::vector<FoundIndex> find_named_indexes(const std::string& table_path, const Options& options);

}  // namespace legacy::dbf
