#pragma once

#include "ext/frontends/rows/database.h"

// A connection's tables and views, in two files from which another connection can go on.
namespace frontend {

// Writes PATH.main and PATH.temp.
void keep(const Database& database, const std::string& path);
void restore(Database& database, const std::string& path);

}  // namespace frontend
