#pragma once

#include <memory>

#include "ext/frontends/rows/target.h"

namespace frontend {

std::unique_ptr<TableWriter> parquet_writer(const Target& target);

}  // namespace frontend
