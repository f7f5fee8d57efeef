#pragma once

#include <optional>
#include <string>
#include <vector>

#include "decoders/contract/folder.h"
#include "decoders/formats/dbf/index/index_file.h"
#include "decoders/streams/reader.h"

// Telling what a file is an index of, as far as it says that itself.
namespace legacy::dbf {

struct FoundIndex {
  std::string path;
  std::optional<IndexKind> kind;  // nothing for the kinds that are not kept
};

// By its ending or, since programs give their indexes endings of their own, by its header. Not for
// one that is named as a backup, or that was set aside.
bool looks_like_index(const std::string& path, Reader& file);
bool is_index(const FolderFile& file);
bool has_ending_of_index(std::string_view path);
std::optional<IndexKind> kind_of_index(const std::string& path);

// The names in an index's expressions. They are found without understanding the rest.
struct IndexWords {
  void add(std::string_view expression);

  bool is_index = true;  // false if no program could use it
  bool is_known = true;  // false if the expressions cannot be reached
  bool may_skip_records = false;
  std::optional<IndexKind> readable_as;
  std::vector<std::string> fields;
  std::vector<std::string> aliased_fields;  // which may be those of a related table
  std::vector<std::string> aliases;         // in lower case
  std::string table;                        // likewise, if it stores its table's name
};

IndexWords words_of_index(const std::string& path);

struct EntryCount {
  uint64_t entries = 0;
  uint32_t last_record = 0;  // the highest number that an entry points at
};

// Of its first tag; zeros if it cannot be read.
EntryCount count_entries(const FoundIndex& index);

}  // namespace legacy::dbf
