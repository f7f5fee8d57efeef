#pragma once

#include "decoders/contract/writer.h"
#include "decoders/formats/palmdb/application.h"
#include "decoders/formats/palmdb/edit.h"

namespace legacy::palmdb {

// `table` reads the edit's draft, and owns the application, which is DB.
std::unique_ptr<Writer> db_writer(std::shared_ptr<Edit> edit, std::shared_ptr<Table> table,
                                  const Application& application);

}  // namespace legacy::palmdb
