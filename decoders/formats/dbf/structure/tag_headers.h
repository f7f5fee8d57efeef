#pragma once

#include <string>
#include <vector>

#include "decoders/contract/structure.h"
#include "decoders/text/encoding.h"

namespace legacy::dbf {

// The tags of an index file of any kind, without their columns. Only Visual FoxPro's candidate keys
// count as unique, and only if `is_visual_foxpro`. Throws if the file cannot be read.
std::vector<DeclaredIndex> read_tag_headers(const std::string& path, const Encoding& encoding,
                                            bool is_visual_foxpro);

}  // namespace legacy::dbf
