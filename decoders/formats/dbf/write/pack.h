#pragma once

#include "decoders/formats/dbf/read/files.h"
#include "decoders/formats/dbf/write/record_writer.h"

namespace legacy::dbf {

// Drops the deleted records and returns how many. It reads the files on disk, and writes what is
// kept over the start of the pending ones. `memos` is null for a table without a memo file.
uint64_t pack_table(const Files& files, PendingFile& data, RecordWriter& records,
                    MemoWriter* memos);

}  // namespace legacy::dbf
