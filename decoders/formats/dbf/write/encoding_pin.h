#pragma once

#include "decoders/commits/folder_changes.h"
#include "decoders/formats/dbf/read/table.h"

namespace legacy::dbf {

// For a table whose sample was all ASCII. Throws if no one encoding reads it as it is read now.
bool has_foreign_text(DbfTable& table);

// The encoding of a table that names none is guessed from its text, so a change to the text could
// change how all the rest reads. This writes the encoding down first, in a .cpg: unlike the
// header's mark, that does not alter what the table's own program does. Each call throws if it
// cannot.
class EncodingPin {
 public:
  EncodingPin(DbfTable& table, FolderChanges& folder_changes)
      : table_(table), folder_changes_(folder_changes) {}

  void before_change(bool writes_foreign_text);
  void before_pack();

 private:
  void pin(bool even_if_ascii);

  DbfTable& table_;
  FolderChanges& folder_changes_;
  bool settled_ = false;
};

}  // namespace legacy::dbf
