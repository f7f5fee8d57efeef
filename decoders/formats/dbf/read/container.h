#pragma once

#include <string>
#include <vector>

#include "decoders/contract/format.h"
#include "decoders/formats/dbf/read/header.h"

// Visual FoxPro's database container (.dbc): a table that describes other tables.
namespace legacy::dbf {

bool is_container(const Header& header);

// One name for each field, or none if the table has no container. Throws if it has one that is
// missing, damaged or does not describe it.
std::vector<std::string> long_column_names(const std::string& table_path, const Header& header,
                                           const Encoding& encoding, const Options& options);

// For Table::unenforced.
std::string code_in_container(const std::string& table_path, const Header& header,
                              const Encoding& encoding, const Options& options);

std::vector<TableEntry> list_container(const std::string& path, const Options& options);

}  // namespace legacy::dbf
