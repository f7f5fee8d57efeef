#pragma once

#include <memory>
#include <vector>

#include "decoders/contract/format.h"

namespace legacy {

struct ListedTable : TableEntry {
  // With the entry's own options laid over the given ones.
  std::shared_ptr<Table> open(Options given) const;

  const Format* format = nullptr;
  // What was listed at the path, if this table stands for all of that.
  std::vector<ListedTable> parts;
};

}  // namespace legacy
