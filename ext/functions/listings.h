#pragma once

#include <span>
#include <vector>

#include "decoders/catalog/inventory.h"
#include "ext/host.h"

namespace legacy::ext {

using ListingRows = std::vector<std::vector<OwnedValue>>;

// A table-valued function that gives some rows for each table in a file or folder.
struct Listing {
  const char* name;
  const char* columns;  // as declared
  int column_count;
  ListingRows (*rows_for)(const ListedTable& table, const Options& options, sqlite3* db);
};

std::span<const Listing> listings();

}  // namespace legacy::ext
