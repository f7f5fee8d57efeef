#pragma once

#include <functional>

#include "ext/frontends/rows/database.h"
#include "ext/frontends/rows/sink.h"

namespace frontend {

// Sends a query's rows to the sink as one table, and returns their number. If that throws a
// SourceError, the sink has abandoned the table.
uint64_t copy_rows(const Database& database, const std::string& sql, const Heading& heading,
                   Sink& sink, Notes& notes, const std::function<void(uint64_t rows)>& on_row);

}  // namespace frontend
