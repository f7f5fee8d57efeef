#pragma once

#include "ext/frontends/rows/database.h"
#include "ext/frontends/support/notes.h"

namespace frontend {

// The tables are in temp, where a view in main cannot see them. So if `sql`, which has just run,
// made such a view, that goes to temp too. `sql` is null for an empty statement.
void move_new_view_to_temp(Database& database, const char* sql);

// Of the user's tables and views that have the name of one of the attached tables.
void warn_of_hidden_names(const Database& database, Notes& notes);

// SQLite takes a double-quoted word that names no column for text. This looks at the first
// statement.
void warn_of_quoted_words(const Database& database, std::string_view sql, Notes& notes);

}  // namespace frontend
