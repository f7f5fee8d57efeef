#pragma once

#include <memory>
#include <string>

#include "decoders/contract/format.h"

namespace legacy {

// The files that match as one table, with their records numbered on from file to file. Only a
// bounded number is open at a time. A file that does not open fails the queries that reach it.
std::shared_ptr<Table> open_pattern(const Format& format, const std::string& pattern,
                                    const Options& options);

}  // namespace legacy
