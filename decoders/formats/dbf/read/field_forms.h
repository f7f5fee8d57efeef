#pragma once

#include "decoders/contract/table.h"
#include "decoders/formats/dbf/read/header.h"

namespace legacy::dbf {

// `header` needs its version, layout and null_flags; `flags` are Visual FoxPro's.
Form form_of(const Header& header, const Field& field, uint8_t flags);

ColumnKind column_kind_of(const Field& field);
ColumnType column_type_of(const Field& field, bool numbers_as_text);

}  // namespace legacy::dbf
