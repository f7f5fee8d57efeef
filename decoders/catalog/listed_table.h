#pragma once

#include <memory>
#include <vector>

#include "decoders/contract/format.h"

namespace legacy {

struct ListedTable : TableEntry {
  // With the entry's own options laid over the given ones. An error advises salvage=yes if that
  // would open the table, and only then.
  std::shared_ptr<Table> open(Options given) const;
  // Null in place of an Error.
  std::shared_ptr<Table> open_if_sound(const Options& given) const;

  const Format* format = nullptr;
  // What was listed at the path, if this table stands for all of that.
  std::vector<ListedTable> parts;
  std::string listed_in;  // its own file, or its container
  bool is_backup = false;
  bool is_broken = false;  // see FolderFile::Role
};

}  // namespace legacy
