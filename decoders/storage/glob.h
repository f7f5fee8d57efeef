#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace legacy {

// True for a path with `*`, `?` or `[` that names no existing file.
bool is_pattern(const std::string& path);

// Letter case is ignored, as on the systems that these files come from.
bool name_matches(std::string_view pattern, std::string_view name);

// The regular files that match, sorted. A name that starts with a dot must be asked for with one.
// A folder on the way that cannot be read is an error.
std::vector<std::string> expand_pattern(const std::string& pattern);

// The regular files in a folder or zip and all its subfolders, sorted, and with `into_zips` those
// in the zips among them. It follows links, but enters no folder twice. Hidden folders are passed
// over.
std::vector<std::string> files_under(const std::string& folder, bool into_zips = false);

}  // namespace legacy
