#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// Paths are UTF-8 strings everywhere else; only this file and the Windows layer convert them.
namespace legacy {

std::filesystem::path native_path(const std::string& path);
std::string absolute_path(const std::string& path);
// As in /, C:\ or \\server\share\ with its last separator. Empty for a relative path.
std::string_view root_of(std::string_view path);
// Without dots and doubled separators, going by its text alone.
std::string normal_path(const std::string& path);
std::string path_text(const std::filesystem::path& path);

bool is_separator(char c);
std::string folder_of(const std::string& path);
std::string_view file_name_of(std::string_view path);
// The name without its extension.
std::string_view stem_of(std::string_view path);
// Without the dot.
std::string_view extension_of(std::string_view path);
// In upper case if the path's own extension is.
std::string with_extension(const std::string& path, std::string_view extension);
std::string join_path(std::string_view folder, std::string_view name);
// `path` with a random ending.
std::string unused_name(const std::string& path);

// Sorted. Nothing if the folder cannot be listed.
std::optional<std::vector<std::string>> system_names_in(const std::string& folder);
// The same in any order, and faster. False if it cannot be listed.
bool visit_system_names(const std::string& folder,
                        const std::function<void(std::string_view)>& visit);

}  // namespace legacy
