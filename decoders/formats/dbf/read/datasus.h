#pragma once

#include <string>

#include "decoders/formats/dbf/read/header.h"
#include "decoders/streams/expansion.h"

// DATASUS .dbc: a DBF header, the CRC-32 of the whole table, and the records imploded.
namespace legacy::dbf {

bool is_compressed(const Header& header, const Source& file, const std::string& path);

// Reading the last record checks the CRC.
Expansion expand_datasus(const SourcePtr& file, const Header& header, bool salvage);

}  // namespace legacy::dbf
