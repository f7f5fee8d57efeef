// legacy_table_columns and legacy_query_columns: the columns that a copy of one of the connection's
// tables has, or of a query's result.

#include "ext/extension/functions/copies.h"
#include "ext/extension/functions/listings.h"
#include "ext/extension/functions/result_columns.h"
#include "ext/extension/host/values.h"
#include "ext/extension/table/table.h"

namespace legacy::ext {
namespace {

std::vector<ColumnSurvey> survey_of(VirtualTable& table, const std::vector<size_t>& positions) {
  std::shared_ptr<void> lease;
  const std::shared_ptr<Snapshot> snapshot = table.snapshots().current(lease);
  return naming_file(table.path(), [&] {
    return survey_columns(*snapshot->table, positions, table.options().strict);
  });
}

std::vector<OwnedValue> row_for(const Column& column, size_t number) {
  const uint32_t width = declared_type_of(column).width;
  return {
      count_value(number),
      text_or_null(column.name),
      OwnedValue(Value::of_text(declared_type(column.type))),
      text_or_null(name_of(column.kind)),
      width > 0 ? count_value(width) : OwnedValue(),
      width > 0 || column.kind == ColumnKind::decimal ? count_value(column.decimals) : OwnedValue(),
      OwnedValue(Value::of_text(copy_type_of(column))),
      text_or_null(number_type_of(column)),
      truth_value(column.marks_deleted)};
}

ListingRows rows_of_columns(VirtualTable& table, bool surveys) {
  const std::vector<size_t> positions = columns_to_copy(table.columns(), table.options());
  const std::vector<ColumnSurvey> found =
      surveys ? survey_of(table, positions) : std::vector<ColumnSurvey>();
  ListingRows rows;
  for (const size_t position : positions) {
    rows.push_back(row_for(table.columns()[position], rows.size() + 1));
    if (surveys) {
      const ColumnSurvey& survey = found[rows.size() - 1];
      rows.back().insert(
          rows.back().end(),
          {text_or_null(name_of(survey.held_by)),
           survey.misfit_row > 0 ? count_value(survey.misfit_row) : OwnedValue(), survey.misfit});
    }
  }
  if (rows.empty()) {
    rows.push_back(row_for({"_empty", ColumnType::any}, 1));
  }
  return rows;
}

RowSource start_table_columns(const ListingCall& call) {
  if (!options_argument(call.arguments, 1).empty()) {
    fail(Fault::option, "legacy_table_columns takes no options; the table has its own");
  }
  std::optional<ListingRows> rows;
  with_table_named(call.connection, text_argument(call.arguments[0], "the table's name"),
                   [&](VirtualTable& table) {
                     rows =
                         rows_of_columns(table, call.uses("held_by") || call.uses("misfit_row") ||
                                                    call.uses("misfit"));
                   });
  return [rows = std::move(rows)]() mutable { return std::exchange(rows, std::nullopt); };
}

RowSource start_query_columns(const ListingCall& call) {
  if (!options_argument(call.arguments, 1).empty()) {
    fail(Fault::option, "legacy_query_columns takes no options");
  }
  const Statement query =
      prepare_select(call.connection, text_argument(call.arguments[0], "the query"));
  ListingRows rows;
  for (const Column& column : columns_of_result(call.connection, query)) {
    rows.push_back(row_for(column, rows.size() + 1));
  }
  return [rows = std::optional(std::move(rows))]() mutable {
    return std::exchange(rows, std::nullopt);
  };
}

constexpr std::string_view kColumnsOfCopy =
    "position INTEGER, name TEXT, type TEXT, kind TEXT, width INTEGER, decimals INTEGER, copy_type "
    "TEXT, number_type TEXT, marks_deleted INTEGER";

}  // namespace

constexpr Listing kTableColumnsListing = {
    "legacy_table_columns", kColumnsOfCopy,
    ", held_by TEXT HIDDEN, misfit_row INTEGER HIDDEN, misfit HIDDEN", start_table_columns,
    "the name of a table"};

constexpr Listing kQueryColumnsListing = {"legacy_query_columns", kColumnsOfCopy, "",
                                          start_query_columns, "a query"};

}  // namespace legacy::ext
