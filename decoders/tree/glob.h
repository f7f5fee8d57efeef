#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "decoders/base/error.h"

namespace legacy {

// True for a path with `*`, `?` or `[` that names no existing file.
bool is_pattern(const std::string& path);

// The folders before the first wildcard, with their last separator.
std::string fixed_folder_of(const std::string& pattern);

// Letter case is ignored, as on the systems that these files come from.
bool name_matches(std::string_view pattern, std::string_view name);

// The regular files that match, sorted. A name that starts with a dot must be asked for with one.
// A part that is `**` stands for any depth of folders, none included. A folder on the way that
// cannot be read is an error.
std::vector<std::string> expand_pattern(const std::string& pattern);

}  // namespace legacy
