#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

// Files that another file's name, or a name inside it, leads to.
namespace legacy {

// The file beside `path` that has this extension in its place, in any letter case.
std::optional<std::string> find_companion(const std::string& path, std::string_view extension);
// X.DBF for X.BAK, if it is there. The companions of that name are then that table's.
std::optional<std::string> table_copied_by(const std::string& path,
                                           std::string_view usual_extension);
// Where such a copy would have its own companion: X.DBT.BAK for X.BAK. It need not exist.
std::string own_companion_of_copy(const std::string& path, std::string_view extension);
// X.DBT.BAK for X.DBF.BAK, or X.DBT~ for X.DBF~, if it is there.
std::optional<std::string> companion_with_same_suffix(const std::string& path,
                                                      std::string_view usual_extension,
                                                      std::string_view extension);
// A companion beside the table and one beside what it links to, so at most two.
std::vector<std::string> companions_through_link(const std::string& table_path,
                                                 std::string_view extension);
// The other files beside `path` whose names differ from its own only in the extension or in case.
std::vector<std::string> namesakes_of(const std::string& path);
// Follows a DOS or Windows path that was read from a file in `folder`, in any letter case, but
// never out of that folder's tree. If it leads out or nowhere, tries its last name in `folder`.
std::optional<std::string> find_within(const std::string& folder, std::string_view stored_path);

}  // namespace legacy
