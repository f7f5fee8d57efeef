#pragma once

#include <string>
#include <vector>

#include "decoders/contract/structure.h"
#include "decoders/formats/dbf/read/table.h"

namespace legacy::dbf {

// The table's index files, for a listing. One that fits it and others too gets a warning, as
// does, once in an inquiry, one that fits no table.
std::vector<std::string> index_files_of(const DbfTable& table, Structure& structure,
                                        StructureInquiry& inquiry);

}  // namespace legacy::dbf
