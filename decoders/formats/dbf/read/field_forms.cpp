#include "decoders/formats/dbf/read/field_forms.h"

namespace legacy::dbf {

ColumnKind column_kind_of(const Field& field) {
  switch (field.form) {
    case Form::whole_number:
    case Form::ordered_integer:
      return ColumnKind::integer;
    case Form::integer:
      return field.decimals == 0 ? ColumnKind::integer : ColumnKind::decimal;
    case Form::real_number:
    case Form::currency:
      return ColumnKind::decimal;
    case Form::real:
    case Form::ordered_real:
    case Form::sign_flipped_real:
      return ColumnKind::real;
    case Form::logical:
      return ColumnKind::boolean;
    case Form::date:
    case Form::day_number:
      return ColumnKind::date;
    case Form::time_of_day:
      return ColumnKind::time;
    case Form::datetime:
    case Form::timestamp:
    case Form::borland_timestamp:
      return ColumnKind::timestamp;
    case Form::varbinary:
    case Form::bytes:
    case Form::binary_memo:
      return ColumnKind::blob;
    default:
      return ColumnKind::text;
  }
}

ColumnType column_type_of(const Field& field, bool numbers_as_text) {
  return numbers_as_text && field.form == Form::whole_number
             ? ColumnType::text
             : type_for(column_kind_of(field), numbers_as_text);
}

}  // namespace legacy::dbf
