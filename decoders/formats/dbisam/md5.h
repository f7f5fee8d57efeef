#pragma once

#include <string>

namespace legacy::dbisam {

// The sixteen bytes of RFC 1321's digest, which format 4 keeps with each row.
std::string md5(std::string message);

}  // namespace legacy::dbisam
