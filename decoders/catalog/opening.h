#pragma once

#include "decoders/contract/format.h"

namespace legacy {

// Opens one file, or a zip's only table. An error names it, and says so if it is of another format.
std::shared_ptr<Table> open_file(const Format& format, const std::string& path,
                                 const Options& options);

}  // namespace legacy
