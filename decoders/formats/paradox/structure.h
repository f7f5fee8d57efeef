#pragma once

#include "decoders/contract/structure.h"
#include "decoders/contract/table.h"
#include "decoders/formats/paradox/header.h"

namespace legacy::paradox {

// From the header, the secondary indexes and the .val file.
void describe_table(const std::string& path, const Header& header, Table& table,
                    Structure& structure, StructureInquiry& inquiry);

}  // namespace legacy::paradox
