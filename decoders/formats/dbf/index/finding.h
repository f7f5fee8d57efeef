#pragma once

#include <optional>
#include <string>
#include <vector>

#include "decoders/contract/options.h"
#include "decoders/formats/dbf/index/index_file.h"

namespace legacy::dbf {

struct FoundIndex {
  std::string path;
  std::optional<IndexKind> kind;  // nothing for the kinds that are not kept
};

// The index files that have the table's name, and those in indexes=, which must exist. Each comes
// once.
std::vector<FoundIndex> find_indexes(const std::string& table_path, const Options& options);

// The CDX and NTX files in the table's folder whose names start with its own, as in SALES2.NTX, and
// that have no table of their own name. None if the user has given indexes=.
std::vector<FoundIndex> find_stray_indexes(const std::string& table_path, const Options& options);

}  // namespace legacy::dbf
