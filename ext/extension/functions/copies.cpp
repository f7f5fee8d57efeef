#include "ext/extension/functions/copies.h"

#include "decoders/contract/fast_path.h"
#include "decoders/contract/scan.h"
#include "ext/extension/host/values.h"

namespace legacy::ext {
namespace {

// Spares decoding it.
bool is_surely_text(const Storage& storage, const Row& row) {
  return storage.form == Storage::Form::padded_text && storage.holds_for(row) &&
         row.bytes.sub(storage.offset, storage.width).chars().find('\0') == std::string_view::npos;
}

}  // namespace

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

std::vector<ColumnSurvey> survey_columns(Table& table, const std::vector<size_t>& positions,
                                         bool is_strict) {
  const std::vector<Column>& columns = table.schema().columns;
  std::vector<ColumnSurvey> surveys;
  surveys.reserve(positions.size());
  for (const size_t position : positions) {
    surveys.push_back({columns[position].kind});
  }
  uint64_t rows_before = 0;
  const Range all{0, table.record_count()};
  const std::unique_ptr<Cursor> cursor = table.cursor();
  for_each_batch(*cursor, {&all, 1}, nullptr, [&](std::span<Row> rows) {
    FastPath* const fast = is_strict || rows.empty() ? nullptr : cursor->fast_path();
    for (size_t index = 0; index < positions.size(); ++index) {
      ColumnSurvey& survey = surveys[index];
      const Storage storage = fast != nullptr && survey.held_by == ColumnKind::text
                                  ? fast->storage(positions[index])
                                  : Storage();
      for (uint64_t number = rows_before; const Row& row : rows) {
        ++number;
        if (is_surely_text(storage, row)) {
          continue;
        }
        may_stop();
        const Value value = named_cell(*cursor, row, columns, positions[index]);
        while (!is_of_kind(value, survey.held_by)) {
          survey = {wider_than(survey.held_by), number, OwnedValue(value)};
        }
      }
    }
    rows_before += rows.size();
  });
  return surveys;
}

}  // namespace legacy::ext
