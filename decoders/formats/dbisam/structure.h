#pragma once

#include "decoders/contract/structure.h"
#include "decoders/formats/dbisam/header.h"

namespace legacy::dbisam {

// From the header, which `file` gives decrypted, and the .idx file.
void describe_table(const std::string& path, Reader& file, const Header& header,
                    const Encoding& encoding, Structure& structure,
                    const StructureInquiry& inquiry);

}  // namespace legacy::dbisam
