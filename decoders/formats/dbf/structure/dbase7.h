#pragma once

#include "decoders/contract/structure.h"
#include "decoders/formats/dbf/read/table.h"

namespace legacy::dbf {

// Adds what the block of properties after a dBASE 7 table's fields says, if it has one. The
// structure must have the table's indexes already, if keys are wanted.
void add_dbase7_properties(ByteView header_bytes, const DbfTable& table, Structure& structure);

}  // namespace legacy::dbf
