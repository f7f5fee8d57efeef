#pragma once

#include <memory>
#include <string>
#include <vector>

#include "decoders/contract/format.h"

namespace legacy {

inline constexpr Option kRecursive{"recursive"};

struct ListedTable : TableEntry {
  const Format* format = nullptr;

  // With the entry's own options laid over the given ones.
  std::shared_ptr<Table> open(Options given) const;
};

// The tables in a file, a folder or the matches of a pattern, under names that differ. In a folder
// or pattern, files of no known format are passed over.
std::vector<ListedTable> list_tables(const std::string& path, const Options& options);

// A file that holds a table which `listed` lacks for want of recursive=yes, if there is one.
std::optional<std::string> first_passed_over(const std::string& path,
                                             const std::vector<ListedTable>& listed,
                                             const Options& options);

}  // namespace legacy
