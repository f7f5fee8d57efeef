// legacy_table_columns: the columns that a copy of one of the connection's tables has.

#include "ext/extension/functions/copies.h"
#include "ext/extension/functions/listings.h"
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

ListingRows rows_of_columns(VirtualTable& table, bool surveys) {
  const std::vector<size_t> positions = columns_to_copy(table.columns(), table.options());
  const std::vector<ColumnSurvey> found =
      surveys ? survey_of(table, positions) : std::vector<ColumnSurvey>();
  ListingRows rows;
  for (const size_t position : positions) {
    const Column& column = table.columns()[position];
    const bool sized =
        column.width > 0 && !column.is_memo &&
        (column.is_in_digits || (column.kind == ColumnKind::text && !column.native_type.empty()));
    rows.push_back(
        {count_value(rows.size() + 1), text_or_null(column.name),
         OwnedValue(Value::of_text(declared_type(column.type))), text_or_null(name_of(column.kind)),
         sized ? count_value(column.width) : OwnedValue(),
         sized ? count_value(column.decimals) : OwnedValue(),
         OwnedValue(Value::of_text(copy_type_of(column))), text_or_null(number_type_of(column)),
         count_value(column.marks_deleted ? 1 : 0)});
    if (surveys) {
      const ColumnSurvey& survey = found[rows.size() - 1];
      rows.back().insert(
          rows.back().end(),
          {text_or_null(name_of(survey.held_by)),
           survey.misfit_row > 0 ? count_value(survey.misfit_row) : OwnedValue(), survey.misfit});
    }
  }
  if (rows.empty()) {
    const OwnedValue none(Value::of_text(""));
    rows.push_back({count_value(1), text_or_null("_empty"), none,
                    text_or_null(name_of(ColumnKind::any)), OwnedValue(), OwnedValue(), none,
                    OwnedValue(), count_value(0)});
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

}  // namespace

constexpr Listing kTableColumnsListing = {
    "legacy_table_columns",
    "position INTEGER, name TEXT, type TEXT, kind TEXT, width INTEGER, decimals INTEGER, copy_type "
    "TEXT, number_type TEXT, marks_deleted INTEGER",
    ", held_by TEXT HIDDEN, misfit_row INTEGER HIDDEN, misfit HIDDEN", start_table_columns, false};

}  // namespace legacy::ext
