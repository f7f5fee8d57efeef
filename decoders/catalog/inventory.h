#pragma once

#include <string>
#include <vector>

#include "decoders/catalog/account.h"
#include "decoders/catalog/listed_table.h"

namespace legacy {

inline constexpr Option kAsTable{"as_table", Option::Kind::name};
inline constexpr Option kUnite{"unite"};

// The tables in a file, a folder or the matches of a pattern, under names that differ. In a folder
// or pattern, files of no known format are passed over.
std::vector<ListedTable> list_tables(const std::string& path, const Options& options);

// The same, unless as_table= or unite=yes makes the path one table.
std::vector<ListedTable> tables_to_attach(const std::string& path, const Options& options);
// The files at a path that could list tables but have none, with their formats. They may have code.
std::vector<std::pair<std::string, const Format*>> files_that_list_nothing(const std::string& path,
                                                                           const Options& options);
// For a folder, a zip or a pattern whose account has been made.
std::vector<ListedTable> tables_among(const std::vector<AccountedFile>& files,
                                      const std::string& path, const Options& options);

}  // namespace legacy
