#pragma once

#include "decoders/formats/dbf/write/memo_writer.h"
#include "decoders/formats/dbf/write/new_layout.h"

namespace legacy::dbf {

// Reads the table's file on disk, and writes the new header and every record over the pending one.
// A value that would not read back the same is a Fault::constraint. `memos` is null if the new
// layout has none.
void move_records(const DbfTable& table, const NewLayout& layout, PendingFile& data,
                  MemoWriter* memos);

}  // namespace legacy::dbf
