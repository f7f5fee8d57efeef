#include "ext/extension/functions/result_columns.h"

#include "decoders/base/ascii.h"
#include "ext/extension/table/table.h"

namespace legacy::ext {
namespace {

// A host that was built without column metadata shows at most that it is some table's column; then
// its name must do. A wrong match loses nothing, since a type is kept only if it holds every value.
Column describe_result(const Statement& query, int position,
                       const std::vector<VirtualTable*>& tables) {
  const char* name = sqlite3_column_name(query.get(), position);
  Column described{name != nullptr ? name : throw std::bad_alloc(), ColumnType::any};
  const bool has_origins = sqlite3_api->column_origin_name != nullptr;
  const char* table_name = has_origins ? sqlite3_column_table_name(query.get(), position) : "";
  const char* origin = has_origins ? sqlite3_column_origin_name(query.get(), position) : name;
  if (table_name == nullptr || origin == nullptr ||
      (!has_origins && sqlite3_api->column_decltype != nullptr &&
       sqlite3_column_decltype(query.get(), position) == nullptr)) {
    return described;
  }
  for (const VirtualTable* table : tables) {
    for (const Column& column : table->columns()) {
      if ((!has_origins || table->name() == table_name) &&
          equal_ignoring_case(column.name, origin)) {
        described = column;
        described.name = name;
        described.hidden = false;
        return described;
      }
    }
  }
  return described;
}

}  // namespace

std::vector<Column> columns_of_result(const Connection& connection, const Statement& query) {
  std::vector<Column> columns(static_cast<size_t>(sqlite3_column_count(query.get())));
  for (int position = 0; Column & column : columns) {
    column = describe_result(query, position++, connection.planned);
  }
  return columns;
}

// A PRAGMA may act as soon as it is prepared, so the first word is looked at before.
Statement prepare_select(Connection& connection, const std::string& sql) {
  const std::string_view start = from_first_word(sql);
  const std::string_view word = start.substr(
      0,
      static_cast<size_t>(std::find_if_not(start.begin(), start.end(), is_letter) - start.begin()));
  if (lists_word("select with values", lowered(word))) {
    if (Statement query = connection.prepare(sql); sqlite3_stmt_readonly(query.get()) != 0) {
      return query;
    }
  }
  fail(Fault::usage, "the query must be one SELECT");
}

}  // namespace legacy::ext
