#pragma once

#include <sqlite3.h>

#include <filesystem>
#include <string>

namespace sqltest {

std::string read_file(const std::filesystem::path& path);
// An empty folder of its own in the system's temporary one.
std::filesystem::path make_scratch_folder();

// The SQL functions by which scripts look at files and change them as another program would.
void register_file_functions(sqlite3* db);

}  // namespace sqltest
