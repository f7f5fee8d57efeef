#pragma once

#include "ext/frontends/command/attached.h"
#include "ext/frontends/command/blobs.h"
#include "ext/frontends/support/notes.h"

// Steps between attaching the user's tables and converting them. Each changes the entries.
namespace frontend {

// Runs the statements; the last is a SELECT, which becomes the one table. With `stores`, its rows
// are kept in a temporary database, so that it runs only once.
void take_result(Database& database, std::string_view sql, const std::string& name, bool stores,
                 Attached& attached, Notes& notes);

// Gives the tables of SQLite files the kinds that their values have.
void survey_ordinary_tables(const Database& database, Attached& attached, Notes& notes);

// A plan names rows by their rowids, so a view or a table that has none gives way to a copy. The
// tables must have been surveyed.
void give_rowids(Database& database, Attached& attached, Notes& notes);

// A table with blobs gives way to a copy that has the paths of their files.
void take_out_blobs(Database& database, BlobFolder& folder, Attached& attached, Notes& notes);

// Keeps the tables of these Palm applications, which are named between commas, and those that may
// be theirs but do not open.
void choose_applications(const Database& database, std::string_view applications,
                         Attached& attached, Notes& notes);

}  // namespace frontend
