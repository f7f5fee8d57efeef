#pragma once

#include <string>

#include "decoders/contract/options.h"

namespace legacy {

// For a path that is no table: "; did you mean ...", or the like, if it is a near miss. Else empty.
std::string hint_for(const std::string& path, const Options& options);

}  // namespace legacy
