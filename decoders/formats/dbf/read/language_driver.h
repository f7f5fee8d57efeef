#pragma once

#include <string>

#include "decoders/formats/dbf/read/header.h"
#include "decoders/text/encoding.h"

// The marks by which a table names its encoding. Each gives null or 0 where there is none.
namespace legacy::dbf {

const Encoding* encoding_in_header(const Header& header);
// The one beside the table, or else the name that it would have.
std::string cpg_path_of(const std::string& table_path);
std::optional<std::string> name_in_cpg(const std::string& cpg_path);
const Encoding* encoding_in_cpg(const std::string& cpg_path);

uint8_t language_byte_for(const Encoding& encoding);
// True if the language byte is not enough: there is none, or GDAL does not know it.
bool needs_cpg(const Encoding& encoding);
std::string_view driver_name_for(const Encoding& encoding);
// In the spelling that GIS programs know.
std::string cpg_text_for(const Encoding& encoding);

}  // namespace legacy::dbf
