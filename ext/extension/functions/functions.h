#pragma once

#include <functional>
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
void register_listings(const std::shared_ptr<Connection>& connection);
void register_last_error(const std::shared_ptr<Connection>& connection);

// `what` names the argument for the error if it is NULL.
std::string text_argument(sqlite3_value* value, const char* what);
// None if `values` is too short to have that argument, or it is NULL.
std::vector<Argument> options_argument(std::span<sqlite3_value* const> values, size_t position);

// NULL if empty. File names need not be valid UTF-8, but results must be.
OwnedValue text_or_null(std::string_view bytes);
inline OwnedValue count_value(uint64_t count) {
  return OwnedValue(Value::of_integer(static_cast<int64_t>(count)));
}
inline OwnedValue truth_value(bool truth) { return count_value(truth ? 1 : 0); }

// Calls `use` with the table of that name, or "schema.table", if it is one of this extension's.
void with_table_named(Connection& connection, const std::string& name,
                      const std::function<void(VirtualTable&)>& use);

int64_t attach(Connection& connection, SqlValues values);
int64_t import_tables(Connection& connection, SqlValues values);
int64_t export_query(Connection& connection, SqlValues values);

}  // namespace legacy::ext
