#pragma once

#include <memory>
#include <string>

#include "decoders/formats/dbf/read/table.h"
#include "decoders/parts/neighbours.h"

// The DBF tables that lie beside one, from the survey of its folder.
namespace legacy::dbf {

bool is_dbf(const FolderFile& file);
// As it is on the disk, with no option of the user's. Null if it does not open.
std::unique_ptr<DbfTable> open_neighbour(const std::string& path);

// What the tables beside this one agree on, of those whose text or mark shows an encoding; else
// null. Throws if they do not agree, and most of them speak against the default.
const Encoding* encoding_of_neighbours(const std::string& table_path, const Options& options);

}  // namespace legacy::dbf
