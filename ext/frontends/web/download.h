#pragma once

#include "ext/frontends/web/result.h"

// The command's conversions, for the page. An `order` is names.js's Order as JSON. They write
// /tmp/download and, if it asks for one, /tmp/report; and throw if there is nothing to save.
namespace frontend {

// It changes the connection, so that should be a copy.
void save_tables(Database& database, const std::string& order, Notes& notes);
void save_result(Result& result, const std::string& order, Notes& notes);

}  // namespace frontend
