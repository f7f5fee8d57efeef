#pragma once

#include <string>
#include <vector>

#include "decoders/contract/structure.h"
#include "decoders/formats/dbf/read/table.h"

namespace legacy::dbf {

// The table's index files, for a listing. Those of the folder that can be given to no table get a
// warning, once in an inquiry.
std::vector<std::string> index_files_of(const DbfTable& table, Structure& structure,
                                        StructureInquiry& inquiry);

}  // namespace legacy::dbf
