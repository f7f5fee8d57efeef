#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "decoders/storage/file.h"

// Paths are UTF-8 strings everywhere else; only this file and the Windows layer convert them.
namespace legacy {

std::filesystem::path native_path(const std::string& path);
std::string absolute_path(const std::string& path);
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

// Nothing if there is no such file. Throws if the path leads into a zip that cannot be read.
std::optional<FileStamp> stamp_of(const std::string& path);
bool is_folder(const std::string& path);
void require_regular(const FileStamp& stamp);
// The names in a folder, sorted.
std::vector<std::string> list_folder(const std::string& folder);

// The file beside `path` that has this extension in its place, in any letter case.
std::optional<std::string> find_companion(const std::string& path, std::string_view extension);
// The other files beside `path` whose names differ from its own only in the extension or in case.
std::vector<std::string> namesakes_of(const std::string& path);
// Follows a DOS or Windows path that was read from a file in `folder`, in any letter case, but
// never out of that folder's tree. If it leads out or nowhere, tries its last name in `folder`.
std::optional<std::string> find_within(const std::string& folder, std::string_view stored_path);

}  // namespace legacy
