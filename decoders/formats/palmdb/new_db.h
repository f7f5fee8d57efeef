#pragma once

#include "decoders/contract/options.h"

namespace legacy::palmdb {

// For Format::create: a DB file with the fields of columns=, a list view and no records.
std::vector<std::string> create_db(const std::string& path, const Options& options);

}  // namespace legacy::palmdb
