#include "ext/frontends/rows/surveys.h"

namespace frontend {
namespace {

legacy::DeclaredType declared_type_of(const Field& field) {
  return {field.marks_deleted ? Kind::boolean : field.kind, field.width, field.decimals,
          !field.number_type.empty()};
}

const char* copy_type_for(Kind kind) {
  return kind == Kind::integer || kind == Kind::boolean ? "INTEGER"
         : legacy::is_numeric(kind)                     ? "REAL"
         : kind == Kind::blob                           ? "BLOB"
                                                        : "TEXT";
}

}  // namespace

TableSurvey::TableSurvey(const Heading& heading) : heading_(heading) {
  for (const Field& field : heading.fields) {
    columns_.emplace_back(declared_type_of(field));
  }
}

void TableSurvey::see(std::span<const Cell> row, uint64_t number) {
  for (size_t column = 0; column < row.size(); ++column) {
    columns_[column].see(value_of(row[column]), number);
  }
}

void TableSurvey::see_all(const RowSource& rows) {
  rows.for_each([this](std::span<const Cell> row, uint64_t number) {
    see(row, number);
    return true;
  });
}

std::vector<legacy::StrictType> TableSurvey::types() const {
  std::vector<legacy::StrictType> types(columns_.size());
  std::transform(columns_.begin(), columns_.end(), types.begin(),
                 [](const legacy::TypeSurvey& column) { return column.settled_type(); });
  return types;
}

// Where values are mixed, the copy declares no type, so that SQLite converts none.
Heading TableSurvey::typed_heading() const {
  Heading heading = heading_;
  for (size_t column = 0; Field & field : heading.fields) {
    const legacy::TypeSurvey& survey = columns_[column++];
    const legacy::StrictType type = survey.settled_type();
    if (type.kind != field.kind && survey.misfit()) {
      field = {field.name, type.kind, "", legacy::is_numeric(type.kind) ? field.number_type : ""};
    } else if (field.kind == Kind::any && !field.marks_deleted) {
      field.kind = type.kind;
      field.copy_type = field.copy_type.empty() ? copy_type_for(type.kind) : field.copy_type;
    }
    if (type.kind == Kind::decimal && survey.misfit()) {
      field.decimals = type.scale;
      field.width = type.precision + (type.scale > 0 ? 1 : 0);
    }
  }
  return heading;
}

void TableSurvey::tell_of_widening(Notes& notes) const {
  for (size_t column = 0; const Field& field : heading_.fields) {
    const legacy::TypeSurvey& survey = columns_[column++];
    if (const auto& misfit = survey.misfit()) {
      const legacy::StrictType declared = legacy::TypeSurvey(declared_type_of(field)).type();
      notes.warn(heading_.name,
                 legacy::concat(place_and_value(field, misfit->row, misfit->text),
                                declared.kind == Kind::any ? " is unlike the values before it"
                                                           : " does not fit " + declared.name(),
                                ", so that column is ", survey.type().name()));
    }
  }
}

void TableSurvey::tell_of_rounding(Notes& notes) const {
  for (size_t column = 0; const Field& field : heading_.fields) {
    if (const uint64_t row = columns_[column++].rounded_row(); row > 0) {
      notes.warn(heading_.name,
                 legacy::concat("a query keeps some 15 digits of a decimal, and column ",
                                field.name, " may have more in row ", row),
                 "-o numbers=text keeps every digit, but compares numbers as text");
    }
  }
}

Heading with_misfits(const Database& database, const std::string& schema, Heading heading) {
  RowSource{database, select_all(schema, heading)}.for_each(
      [&](std::span<const Cell> row, uint64_t number) {
        for (size_t column = 0; Field & field : heading.fields) {
          const Cell& cell = row[column++];
          while (!legacy::is_of_kind(value_of(cell), stored_kind(field))) {
            field.misfit = {legacy::wider_than(stored_kind(field)), number, plain_text(cell)};
          }
        }
        return true;
      });
  return heading;
}

}  // namespace frontend
