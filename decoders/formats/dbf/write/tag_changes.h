#pragma once

#include "decoders/formats/dbf/index/upkeep.h"
#include "decoders/formats/dbf/write/new_layout.h"

namespace legacy::dbf {

// Takes a tag out of its file, or sets the file aside and out of `indexes` if it has no other. A
// file with one unnamed tag goes by its own name.
void drop_tag(std::string_view name, std::vector<FoundIndex>& indexes, Transaction& transaction);

// Carries a table's indexes over to its new layout. Each step throws, with the tag's name, if one
// cannot follow.
class TagChanges {
 public:
  // Verifies the tags, so it comes before any record moves. All must outlive it.
  TagChanges(const DbfTable& table, const NewLayout& layout, Transaction& transaction,
             std::span<const FoundIndex> indexes);

  // Call it once the records have moved.
  void rebuild(const DbfTable& altered);

 private:
  // In rising order of what it takes.
  enum class Effect : uint8_t { none, renamed, resized, retyped };

  Effect rewrite(const Expression& expression, std::string& source) const;
  void resize(const TagKeys& keys, Tag& tag) const;
  Effect redefine(IndexFile& file, const TagKeys& keys) const;

  const NewLayout& layout_;
  Transaction& transaction_;
  std::span<const FoundIndex> indexes_;
  Records old_records_;
  IndexUpkeep before_;
  KeyScope new_scope_;
  std::vector<std::vector<Effect>> effects_;  // for each tag of each file
};

}  // namespace legacy::dbf
