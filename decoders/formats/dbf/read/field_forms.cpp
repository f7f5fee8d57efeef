#include "decoders/formats/dbf/read/field_forms.h"

namespace legacy::dbf {

Form form_of(const Header& header, const Field& field, uint8_t flags) {
  const bool level7 = header.layout == Layout::level7;
  const bool varying = header.is_visual_foxpro() || !header.null_flags.empty();
  const auto if_width = [&](uint32_t width, Form form) {
    return field.width == width ? form : Form::bytes;
  };
  switch (field.type) {
    case 'C':
      return Form::text;
    case 'N':
      return field.decimals == 0 ? Form::whole_number : Form::real_number;
    case 'F':
      return Form::real_number;
    case 'L':
      return Form::logical;
    case 'D':
      return field.width == 3 || field.width == 4 ? Form::day_number : Form::date;
    case 'M':
      return (flags & kBinaryField) != 0 ? Form::binary_memo : Form::text_memo;
    case 'G':
    case 'P':
      return Form::binary_memo;
    case 'B':
      return field.width == 8 ? Form::real : Form::binary_memo;
    case 'W':
      return field.width == 4 || (field.width == 10 && !varying) ? Form::binary_memo
                                                                 : Form::utf16_text;
    case 'I':
    case '+':
    case '^':
    case '2':
    case '4':
      if (level7) {
        return if_width(4, Form::ordered_integer);
      }
      return field.width >= 1 && field.width <= 4 ? Form::integer : if_width(8, Form::integer);
    case 'O':
      return if_width(8, level7                      ? Form::ordered_real
                         : header.is_visual_foxpro() ? Form::sign_flipped_real
                                                     : Form::real);
    case '8':
      return if_width(8, Form::real);
    case 'Y':
      return if_width(8, Form::currency);
    case '@':
    case '=':
      return if_width(8, level7 ? Form::borland_timestamp : Form::timestamp);
    case 'T':
    case '7':
      return field.width == 4 ? Form::time_of_day : if_width(8, Form::datetime);
    case 'V':
      return varying ? Form::varchar : if_width(4, Form::integer);
    case 'Q':
      return varying ? Form::varbinary : Form::bytes;
    default:
      return Form::bytes;
  }
}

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
