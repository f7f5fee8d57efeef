#pragma once

#include "decoders/contract/options.h"
#include "decoders/contract/writer.h"

namespace legacy::fdb {

std::unique_ptr<Writer> begin_editing(const std::string& path, const Options& options);
// Adds the table that table= and columns= describe, to a file that need not exist.
std::unique_ptr<Writer> begin_new_table(const std::string& path, const Options& options);

}  // namespace legacy::fdb
