#include "ext/extension/functions/copies.h"

#include "decoders/base/aligned_digits.h"
#include "decoders/base/spelled.h"
#include "decoders/contract/fast_path.h"
#include "decoders/contract/scan.h"
#include "ext/extension/host/values.h"

namespace legacy::ext {
namespace {

// Spares decoding it.
bool is_surely_of(ColumnKind kind, const Storage& storage, const Row& row) {
  if (!storage.holds_for(row)) {
    return false;
  }
  switch (storage.form) {
    case Storage::Form::padded_text:
      return kind == ColumnKind::text &&
             row.bytes.sub(storage.offset, storage.width).until('\0').size() == storage.width;
    case Storage::Form::written_number: {
      const WrittenNumber number = WrittenNumber::in(row.bytes, storage.offset, storage.width);
      return (kind == ColumnKind::integer && number.is_integer) ||
             (kind == ColumnKind::decimal && number.size > 0) ||
             row.bytes.sub(storage.offset, storage.width).all(' ');
    }
    case Storage::Form::compact_date: {
      std::array<char, kDateBytes + 2> text{};
      return kind == ColumnKind::date &&
             write_dashed_date(row.bytes.le<uint64_t>(storage.offset), text.data());
    }
    case Storage::Form::truth_letter:
      return kind == ColumnKind::boolean && kTruthOfLetter[row.bytes.u8(storage.offset)] < 2;
    default:
      return false;
  }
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

DeclaredType declared_type_of(const Column& column) {
  const bool is_sized =
      !column.is_memo &&
      (column.is_in_digits || (column.kind == ColumnKind::text && !column.native_type.empty()));
  return {column.marks_deleted ? ColumnKind::boolean : column.kind, is_sized ? column.width : 0,
          column.decimals, !number_type_of(column).empty()};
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
      const Storage storage = fast != nullptr ? fast->storage(positions[index]) : Storage();
      for (uint64_t number = rows_before; const Row& row : rows) {
        ++number;
        if (is_surely_of(survey.held_by, storage, row)) {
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
