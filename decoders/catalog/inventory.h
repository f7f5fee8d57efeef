#pragma once

#include <string>
#include <vector>

#include "decoders/catalog/listed_table.h"

namespace legacy {

inline constexpr Option kRecursive{"recursive"};
inline constexpr Option kAsTable{"as_table", Option::Kind::name};
inline constexpr Option kUnite{"unite"};

// The tables in a file, a folder or the matches of a pattern, under names that differ. In a folder
// or pattern, files of no known format are passed over.
std::vector<ListedTable> list_tables(const std::string& path, const Options& options);

// The same, unless as_table= or unite=yes makes the path one table.
std::vector<ListedTable> tables_to_attach(const std::string& path, const Options& options);
// A file that holds a table which `listed` lacks for want of recursive=yes, if there is one.
std::optional<std::string> first_passed_over(const std::string& path,
                                             const std::vector<ListedTable>& listed,
                                             const Options& options);

}  // namespace legacy
