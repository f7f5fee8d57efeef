#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace legacy::dbf {

// How many shapes the table describes, if it is part of a shapefile; 0 if that cannot be told.
std::optional<uint64_t> shapes_beside(const std::string& table_path);

// The same, even without the list of shapes, which takes a walk. Nothing if it cannot be told.
std::optional<uint64_t> count_shapes(const std::string& table_path);

}  // namespace legacy::dbf
