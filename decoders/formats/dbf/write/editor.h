#pragma once

#include <memory>
#include <string>

#include "decoders/contract/options.h"
#include "decoders/contract/writer.h"

namespace legacy::dbf {

// Joins the connection's transaction on the file, or locks the file and starts one.
std::unique_ptr<Writer> begin_editing(const std::string& path, const Options& options);

}  // namespace legacy::dbf
