#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "decoders/catalog/inventory.h"
#include "ext/extension/table/arguments.h"
#include "ext/extension/table/connection.h"

namespace legacy::ext {

using SqlValues = std::span<sqlite3_value* const>;

void register_version(sqlite3* db);
// For a read-only connection, only those that touch no file.
void register_scalar_functions(const std::shared_ptr<Connection>& connection);
// legacy_tables, legacy_columns and legacy_check.
void register_listings(const std::shared_ptr<Connection>& connection);

inline constexpr Option kPrefix{"prefix", Option::Kind::name};
inline constexpr Option kSchema{"schema", Option::Kind::name};

// The options of legacy_attach. The listings take them too, so that one text serves all, and with
// Scope::file also those that name one file's companions.
KnownOptions folder_options(Option::Scope scope);

// `what` names the argument for the error if it is NULL.
std::string text_argument(sqlite3_value* value, const char* what);
// None if `values` is too short to have that argument, or it is NULL.
std::vector<Argument> options_argument(std::span<sqlite3_value* const> values, size_t position);

// What follows USING MODULE to open the table, without any option of the user's.
std::string arguments_of(const ListedTable& table);
// The column's declaration in an ordinary table.
std::string_view import_type_of(const Column& column);

int64_t attach(Connection& connection, SqlValues values);
int64_t import_tables(Connection& connection, SqlValues values);
int64_t export_query(Connection& connection, SqlValues values);

}  // namespace legacy::ext
