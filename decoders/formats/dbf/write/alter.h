#pragma once

#include "decoders/commits/transaction.h"
#include "decoders/contract/alteration.h"
#include "decoders/formats/dbf/index/kinds.h"
#include "decoders/formats/dbf/write/encoding_pin.h"
#include "decoders/formats/dbf/write/memo_writer.h"

namespace legacy::dbf {

// Makes the changes in the transaction's files, and returns the number of columns. The table must
// be the transaction's, and `memos` is null if it has no memo file.
uint64_t alter_table(const DbfTable& table, std::span<const Alteration> changes,
                     std::vector<FoundIndex> indexes, Transaction& transaction, EncodingPin& pin,
                     MemoWriter* memos);

}  // namespace legacy::dbf
