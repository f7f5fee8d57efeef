#pragma once

#include <optional>
#include <string>
#include <vector>

// Other programs' files that depend on a table's records. They are looked for beside the table and,
// if its path is a link, beside the file itself.
namespace legacy::dbf {

// The index files that have the table's name.
std::vector<std::string> indexes_beside(const std::string& table_path);
// How many shapes the table describes, if it is part of a shapefile; 0 if that cannot be told.
std::optional<uint64_t> shapes_beside(const std::string& table_path);

}  // namespace legacy::dbf
