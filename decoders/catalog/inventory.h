#pragma once

#include <memory>
#include <string>
#include <vector>

#include "decoders/contract/format.h"

namespace legacy {

struct ListedTable : TableEntry {
  const Format* format = nullptr;

  // With the entry's own options laid over the given ones.
  std::shared_ptr<Table> open(Options given) const;
};

// The tables in a file, a folder or the matches of a pattern, under names that differ. In a folder
// or pattern, files of no known format are passed over.
std::vector<ListedTable> list_tables(const std::string& path, const Options& options);

}  // namespace legacy
