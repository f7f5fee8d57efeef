#pragma once

#include "ext/frontends/outputs/registry.h"

namespace frontend {

// Makes the target a folder, with a file of that kind for each table.
std::unique_ptr<TableWriter> folder_writer(const Target& target, const OutputKind& output);

}  // namespace frontend
