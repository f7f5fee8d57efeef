#pragma once

#include <memory>
#include <span>
#include <string>

#include "decoders/contract/format.h"

namespace legacy {

std::span<const Format* const> formats();

// The one that legacy_export writes.
const Format& export_format();

// By content. Null for any other file.
const Format* identify(const std::string& path);

// Null too for a file that cannot be read.
const Format* identify_if_readable(const std::string& path);

// Opens one file, or a zip's only table. An error names it, and says so if it is of another format.
std::shared_ptr<Table> open_file(const Format& format, const std::string& path,
                                 const Options& options);
// Opens a file or a pattern.
std::shared_ptr<Table> open_table(const Format& format, const std::string& path,
                                  const Options& options);

}  // namespace legacy
