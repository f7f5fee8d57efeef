#pragma once

#include "decoders/strict/type_survey.h"
#include "ext/frontends/rows/sink.h"

// What the values say of columns that the extension has not looked at.
namespace frontend {

// The types that hold every value of a table.
class TableSurvey {
 public:
  explicit TableSurvey(const Heading& heading);

  void see(std::span<const Cell> row, uint64_t number);
  void see_all(const RowSource& rows);

  std::vector<legacy::StrictType> types() const;
  // The heading with those types.
  Heading typed_heading() const;
  void tell_of_widening(Notes& notes) const;
  void tell_of_rounding(Notes& notes) const;

 private:
  const Heading& heading_;
  std::vector<legacy::TypeSurvey> columns_;
};

// What heading_of_table's survey does, for a table that has its kinds from elsewhere.
Heading with_misfits(const Database& database, const std::string& schema, Heading heading);

}  // namespace frontend
