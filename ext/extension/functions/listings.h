#pragma once

#include <algorithm>
#include <functional>
#include <string_view>
#include <vector>

#include "ext/extension/functions/functions.h"

namespace legacy::ext {

using ListingRows = std::vector<std::vector<OwnedValue>>;
// Gives the next rows, which may be none, or nothing at the end. Rows come a table at a time, so
// that a large folder takes no more memory than a file. What a row lacks at its end is NULL.
using RowSource = std::function<std::optional<ListingRows>()>;

struct Listing;

struct ListingCall {
  // True if the query uses the column, which it then has to compute.
  bool uses(std::string_view column) const;

  Connection& connection;
  SqlValues arguments;  // last only while the listing starts
  const Listing& listing;
  uint32_t columns_in_use = 0;  // a bit for each
};

// A table-valued function. Its arguments are what it is about, and optionally options.
struct Listing {
  int column_count() const { return static_cast<int>(std::ranges::count(columns, ',')) + 1; }

  const char* name;
  std::string_view columns;  // as declared, with commas only between them
  // Declared after the two arguments; a row has their values after its others.
  std::string_view hidden_columns;
  RowSource (*start)(const ListingCall& call);
  // What its first argument is, unless that is a path. A read-only connection has only these.
  const char* subject = nullptr;
};

extern const Listing kTablesListing;
extern const Listing kFilesListing;
extern const Listing kColumnsListing;
extern const Listing kCheckListing;
extern const Listing kIndexesListing;
extern const Listing kRelationsListing;
extern const Listing kCodeListing;
extern const Listing kTableColumnsListing;
extern const Listing kQueryColumnsListing;
extern const Listing kArraysListing;

}  // namespace legacy::ext
