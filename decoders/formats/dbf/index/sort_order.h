#pragma once

#include <optional>
#include <string>

#include "decoders/contract/options.h"
#include "decoders/formats/dbf/index/keys.h"

namespace legacy::dbf {

// No index says in what order its program sorts text. It is taken to be that of the bytes, except
// where something speaks against that.
class SortOrder {
 public:
  // Which characters may have another place.
  enum class Doubt : uint8_t { none, letters_beyond_ascii, all_but_plain };

  SortOrder(std::string table_path, const Options& options)
      : path_(std::move(table_path)), options_(options) {}

  // False if `is_certain` is true for any keys of the tag. Call it for each change.
  bool is_in_question(const TagKeys& keys);
  // True if the two keys are in the order of their bytes for the program too.
  bool is_certain(const TagKeys& keys, std::string_view a, std::string_view b);
  // A program with a national order also has national capitals, which need not be FoxPro's.
  bool may_change_case_otherwise(const TagKeys& keys, std::string_view key);

 private:
  Doubt shown_by_neighbours();

  std::string path_;
  const Options& options_;
  std::optional<Doubt> shown_;
  uint64_t changes_ = 0;
};

// The least doubt under which the order of two keys is open.
SortOrder::Doubt doubt_about(std::string_view a, std::string_view b);

}  // namespace legacy::dbf
