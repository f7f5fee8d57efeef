#pragma once

#include "ext/frontends/common/database.h"

namespace frontend {

// The tables are in temp, where a view in main cannot see them. So if `sql`, which has just run,
// made such a view, that goes to temp too. `sql` is null for an empty statement.
void move_new_view_to_temp(Database& database, const char* sql);

}  // namespace frontend
