#pragma once

#include <memory>

#include "ext/frontends/rows/target.h"

namespace frontend {

// It may write a memo file and a .cpg beside the target.
std::unique_ptr<TableWriter> dbf_writer(const Target& target);

// The files that go with the table that is at the path now, and must go when that is replaced.
// Throws WrongCall for any other that a new table would take for its own.
std::vector<std::filesystem::path> companions_of_dbf(const std::filesystem::path& table);

}  // namespace frontend
