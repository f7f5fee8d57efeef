#pragma once

#include <memory>
#include <string>

#include "decoders/contract/format.h"

namespace legacy {

// Opens a file or a pattern. The files that match are one table, with their records numbered on
// from file to file. Only a bounded number is open at a time. A file that does not open fails the
// queries that reach it.
std::shared_ptr<Table> open_table(const Format& format, const std::string& path,
                                  const Options& options);

}  // namespace legacy
