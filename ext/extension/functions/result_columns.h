#pragma once

#include "ext/extension/host/statement.h"
#include "ext/extension/table/connection.h"

namespace legacy::ext {

// For each column of a query's result: the column of one of our tables that it is, under its new
// name, or else just that name. The query must be the last that the connection has prepared.
std::vector<Column> columns_of_result(const Connection& connection, const Statement& query);

// Throws unless `sql` is one SELECT.
Statement prepare_select(Connection& connection, const std::string& sql);

}  // namespace legacy::ext
