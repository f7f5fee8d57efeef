#pragma once

#include <algorithm>
#include <span>
#include <string_view>
#include <vector>

#include "decoders/catalog/inventory.h"

namespace legacy::ext {

using ListingRows = std::vector<std::vector<OwnedValue>>;

// A table-valued function that gives some rows for each table in a file or folder.
struct Listing {
  const char* name;
  std::string_view columns;  // as declared, with commas only between them
  ListingRows (*rows_for)(const ListedTable& table, const Options& options);
  // Declared after the two arguments; a row has their values after its others.
  std::string_view hidden_columns = {};
  // Rows about the path as a whole, which come first.
  ListingRows (*rows_for_path)(const std::string& path, const std::vector<ListedTable>& tables,
                               const Options& options) = nullptr;

  int column_count() const { return static_cast<int>(std::ranges::count(columns, ',')) + 1; }
};

std::span<const Listing> listings();

}  // namespace legacy::ext
