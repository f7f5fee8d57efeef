#pragma once

#include <memory>
#include <string>
#include <vector>

#include "decoders/contract/options.h"
#include "decoders/contract/writer.h"

namespace legacy::dbf {

std::unique_ptr<Exporter> begin_export(const std::string& path, const Options& options,
                                       const std::vector<Column>& columns);

}  // namespace legacy::dbf
