#include "ext/extension/functions/copies.h"

#include "decoders/contract/scan.h"
#include "ext/extension/host/values.h"

namespace legacy::ext {

std::vector<size_t> columns_to_copy(const std::vector<Column>& columns, const Options& options) {
  std::vector<size_t> positions;
  for (size_t position = 0; position < columns.size(); ++position) {
    if (!columns[position].hidden || (columns[position].marks_deleted && options.is_on(kDeleted))) {
      positions.push_back(position);
    }
  }
  return positions;
}

std::string_view copy_type_of(const Column& column) {
  return column.import_type.empty() ? declared_type(column.type)
                                    : std::string_view(column.import_type);
}

std::string_view number_type_of(const Column& column) {
  return is_numeric(column.kind) && column.type == ColumnType::text
             ? declared_type(type_for(column.kind, false))
             : "";
}

std::vector<ColumnSurvey> survey_columns(Table& table, const std::vector<size_t>& positions) {
  const std::vector<Column>& columns = table.schema().columns;
  std::vector<ColumnSurvey> surveys;
  surveys.reserve(positions.size());
  for (const size_t position : positions) {
    surveys.push_back({columns[position].kind});
  }
  uint64_t rows = 0;
  for_each_row(table, [&](Cursor& cursor, const Row& row) {
    ++rows;
    for (size_t index = 0; index < positions.size(); ++index) {
      const Value value = named_cell(cursor, row, columns, positions[index]);
      for (ColumnSurvey& survey = surveys[index]; !is_of_kind(value, survey.held_by);) {
        survey = {wider_than(survey.held_by), rows, OwnedValue(value)};
      }
    }
  });
  return surveys;
}

}  // namespace legacy::ext
