#pragma once

#include <optional>
#include <string>

#include "decoders/streams/reader.h"

namespace legacy {

// For a database or archive that is recognised but not read: what it is, and the way out.
std::optional<std::string> describe_foreign(const std::string& path, Reader& file);

}  // namespace legacy
