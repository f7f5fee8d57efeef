#pragma once

#include <string>
#include <vector>

#include "decoders/catalog/listed_table.h"

// What listed tables are called.
namespace legacy {

// Tables of one name in several folders take those folders' names in front, the nearest first,
// until they differ. `top` is not among them.
void tell_apart_by_folders(std::vector<ListedTable>& tables, const std::string& top);
// Names that are still alike get _2, _3 and so on. A backup, or X.001 beside X.DBF, is the last to
// get the plain name.
void make_names_differ(std::vector<ListedTable>& tables);
// For a path that is one table. A pattern gives what its file names start with, as RDSP24 for
// RDSP24*.dbc; failing that, its folder's name.
std::string name_for_whole(const std::string& path, bool is_pattern);

}  // namespace legacy
