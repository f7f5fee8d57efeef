#pragma once

#include <sqlite3ext.h>

#include <memory>

// The SQLite that loaded the extension, which may be older or newer than the headers it was built
// with.
namespace legacy::ext {

// The name that sqlite3ext.h's macros call through.
#ifndef _WIN32
[[gnu::visibility("hidden")]]  // saves an indirection on every call
#endif
extern const sqlite3_api_routines* sqlite3_api;

inline constexpr int kOldestHost = 3'037'000;

// The routines are one global, so only one copy of SQLite can be served at a time: this one, while
// the result lives. Null if another is being served.
std::shared_ptr<void> adopt_host(const sqlite3_api_routines* api);

// From 3.38 a table can tell IN from =, and constants from other values.
bool host_explains_constraints();
// Each may be called only if host_explains_constraints.
bool is_in_list(sqlite3_index_info* info, int constraint);
void take_whole_in_list(sqlite3_index_info* info, int constraint);
// Null unless the value is a constant.
sqlite3_value* constant_of(sqlite3_index_info* info, int constraint);
// Null at the end of the list.
sqlite3_value* in_list_value(sqlite3_value* list, bool first);

// Before 3.51, the ON clause of an outer join hands LIKE, GLOB, <> and IS NOT NULL even to a table
// whose other rows must be kept.
bool host_keeps_on_clauses_apart();

// Before 3.40, DIRECTONLY does not stop a trigger from writing to a virtual table.
bool host_guards_against_triggers();

bool is_interrupted(sqlite3* db);

}  // namespace legacy::ext
