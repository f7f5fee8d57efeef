#pragma once

#include <string_view>
#include <vector>

#include "decoders/contract/options.h"
#include "decoders/contract/table.h"
#include "decoders/strict/type_survey.h"

// What a copy of a table holds, for legacy_import and for every front end.
namespace legacy::ext {

// The visible columns. With deleted=yes, a copy needs _deleted too, to tell its rows apart.
std::vector<size_t> columns_to_copy(const std::vector<Column>& columns, const Options& options);
// The column's declaration in an ordinary table.
std::string_view copy_type_of(const Column& column);
// Its declaration if its digits are made numbers. Empty unless numbers=text gives it as digits.
std::string_view number_type_of(const Column& column);

// The width counts only if it is in characters or digits.
DeclaredType declared_type_of(const Column& column);

// What a pass over all rows shows of a column.
struct ColumnSurvey {
  ColumnKind held_by =
      ColumnKind::any;      // the column's own kind, or the next that holds every value
  uint64_t misfit_row = 0;  // from 1: the row that made it so wide
  OwnedValue misfit;
};

// Throws what reading the columns would.
std::vector<ColumnSurvey> survey_columns(Table& table, const std::vector<size_t>& positions,
                                         bool is_strict);

}  // namespace legacy::ext
