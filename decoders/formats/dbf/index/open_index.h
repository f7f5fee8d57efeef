#pragma once

#include <memory>
#include <string>
#include <vector>

#include "decoders/formats/dbf/index/kinds.h"
#include "decoders/formats/dbf/index/verify.h"
#include "decoders/formats/dbf/read/table.h"

namespace legacy::dbf {

// With the long names of its container, whatever long_names= says. The table must outlive it.
KeyScope key_scope_of(const DbfTable& table);
std::vector<std::string> long_names_for_keys(const DbfTable& table);

// An index file with a verdict on each of its tags.
class OpenIndex {
 public:
  struct KeptTag {
    std::string title;              // for messages, as in "tag NAME of orders.cdx"
    std::unique_ptr<TagKeys> keys;  // null if its expressions are not understood
    TagVerdict verdict;
  };

  // Throws what open_cdx does. `scope` must outlive it.
  OpenIndex(const FoundIndex& found, std::shared_ptr<Stream> stream, PendingFile* pending,
            const KeyScope& scope);

  IndexFile& file() { return *file_; }
  std::vector<KeptTag>& tags() { return tags_; }

  // Call one of these, once. `assume` takes each tag's TagVerdict::habits off its argument.
  void verify(Records& records);
  void assume(std::string_view& habits);

 private:
  static void follow_habits(KeptTag& tag);

  std::unique_ptr<IndexFile> file_;
  std::vector<KeptTag> tags_;
};

}  // namespace legacy::dbf
