#pragma once

#include <optional>
#include <string>

#include "decoders/formats/dbf/read/header.h"
#include "decoders/storage/source.h"

// DATASUS .dbc: a DBF header, the CRC-32 of the whole table, and the records imploded.
namespace legacy::dbf {

bool is_compressed(const Header& header, const Source& file, const std::string& path);

// The table as if it were expanded, in bounded memory. Reading its last record checks the CRC.
SourcePtr expanded_source(SourcePtr file, const Header& header);

struct Expansion {
  SourcePtr source;  // as much as can be expanded, unchecked
  std::optional<std::string> problem;
};

// Expands the whole file once to see how far that goes.
Expansion salvage_expansion(SourcePtr file, const Header& header);

}  // namespace legacy::dbf
