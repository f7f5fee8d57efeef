#pragma once

#include "decoders/contract/table.h"
#include "decoders/formats/dbf/read/header.h"

namespace legacy::dbf {

ColumnKind column_kind_of(const Field& field);
ColumnType column_type_of(const Field& field, bool numbers_as_text);

}  // namespace legacy::dbf
