#pragma once

#include <memory>
#include <span>
#include <string>

#include "decoders/contract/format.h"

namespace legacy {

std::span<const Format* const> modules();
// Those of them whose files can be told by their content.
std::span<const Format* const> formats();
// For a file that the user has named, and that is of none of those. Null if there is none.
const Format* format_by_name_alone(std::string_view path);

// The one that legacy_export writes.
const Format& export_format();

// By content. Null for any other file.
const Format* identify(const std::string& path);

// Null too for a file that cannot be read.
const Format* identify_if_readable(const std::string& path);

// The one whose tables alone have such a name. Null if there is none.
const Format* format_by_extension(std::string_view path);

}  // namespace legacy
