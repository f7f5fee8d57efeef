#pragma once

#include <string>

#include "decoders/formats/dbf/read/header.h"
#include "decoders/text/encoding.h"

// The marks by which a table names its encoding. Each gives null or 0 where there is none.
namespace legacy::dbf {

const Encoding* encoding_in_header(const Header& header);
const Encoding* encoding_in_cpg(const std::string& cpg_path);

uint8_t language_byte_for(const Encoding& encoding);
std::string_view driver_name_for(const Encoding& encoding);
// In the spelling that GIS programs know.
std::string cpg_text_for(const Encoding& encoding);

}  // namespace legacy::dbf
