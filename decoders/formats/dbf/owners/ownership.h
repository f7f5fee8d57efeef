#pragma once

#include <string>
#include <vector>

#include "decoders/contract/options.h"
#include "decoders/formats/dbf/index/kinds.h"

// Whose the index files in a folder are. Writing, packing, rebuilding, checking and recovery all go
// by this answer.
namespace legacy::dbf {

// It may be the table's and may be another's, so it can neither be changed nor be left behind.
struct DoubtfulIndex {
  std::string words() const;

  std::string path;
  std::string reason;
  bool is_stale = false;  // whoever's it is
  bool has_tables_name = false;
  bool may_be_related = false;
};

struct TableIndexes {
  // Throws, with the way out, if any is doubtful.
  void require_no_doubt() const;

  std::vector<FoundIndex> own;
  std::vector<DoubtfulIndex> doubtful;
  std::optional<FileStamp> table_stamp;  // before the search
};

TableIndexes find_indexes(const std::string& table_path, const Options& options);

}  // namespace legacy::dbf
