#pragma once

#include <memory>

#include "ext/frontends/rows/target.h"

namespace frontend {

// A file for each table.
std::unique_ptr<Sink> csv_folder_sink(const Target& target);

}  // namespace frontend
