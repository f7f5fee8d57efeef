#pragma once

#include "decoders/formats/dbf/read/table.h"
#include "decoders/storage/errands.h"

namespace legacy::dbf {

// The encoding of a table that names none is guessed from its text, so a change to the text could
// change how all the rest reads. This writes the encoding down first, in a .cpg: unlike the
// header's mark, that does not alter what the table's own program does. Each call throws if it
// cannot.
class EncodingPin {
 public:
  EncodingPin(DbfTable& table, Errands& errands) : table_(table), errands_(errands) {}

  void before_change(bool writes_foreign_text);
  void before_pack();

 private:
  void pin(bool even_if_ascii);

  DbfTable& table_;
  Errands& errands_;
  bool settled_ = false;
};

}  // namespace legacy::dbf
