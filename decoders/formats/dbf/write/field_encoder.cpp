#include "decoders/formats/dbf/write/field_encoder.h"

#include <bit>
#include <charconv>

#include "decoders/base/ascii.h"
#include "decoders/base/numbers.h"
#include "decoders/formats/dbf/read/field_forms.h"
#include "decoders/formats/dbf/read/record_decoder.h"
#include "decoders/text/utf8.h"

namespace legacy::dbf {
namespace {

template <class... Parts>
[[noreturn]] void refuse(Parts... why) {
  fail(Fault::constraint, why...);
}

void set_bit(FlagBit bit, bool set, std::string& record) {
  const auto others = static_cast<uint8_t>(ByteView(record).u8(bit.offset) & ~bit.mask);
  record[bit.offset] = static_cast<char>(others | (set ? bit.mask : 0));
}

void store_padded(const Field& field, std::string_view bytes, char padding, std::string& record) {
  if (bytes.size() > field.width) {
    refuse("is too long: ", bytes.size(), " bytes for a width of ", field.width);
  }
  overwrite(record, field.offset, bytes);
  std::fill_n(record.data() + field.offset + bytes.size(), field.width - bytes.size(), padding);
}

void store_varying(const Field& field, std::string_view bytes, std::string& record) {
  store_padded(field, bytes, ' ', record);
  const bool is_short = bytes.size() < field.width;
  set_bit(field.short_bit, is_short, record);
  if (is_short && field.short_bit.mask != 0) {
    record[field.offset + field.width - 1] = static_cast<char>(bytes.size());
  }
}

// Text must be a plain number: "1,000" would otherwise be taken for one with a decimal comma.
std::string digits_of(Value value) {
  std::string text = value.is_number() ? number_text(value)
                     : value.is_text() ? std::string(trimmed(value.bytes()))
                                       : "";
  if (!plain_number(text)) {
    refuse(value.is_number() ? "is not finite" : "is not a number");
  }
  return text;
}

std::string rounded(Value value, uint32_t decimals) {
  if (value.kind() == Value::Kind::integer && decimals == 0) {
    return number_text(value);
  }
  const std::string digits = digits_of(value);
  auto text = fixed_text(parse_decimal(digits).value(), static_cast<int>(decimals));
  if (!text) {
    refuse("is too wide for the field");
  }
  return std::move(*text);
}

// As ArcGIS writes it: 1.10042642493e+009. Digits are dropped only in fields like its own, which
// have eleven decimals.
std::optional<std::string> with_exponent(const Field& field, const Decimal& number) {
  constexpr uint32_t kDecimalsOfArcGis = 11;
  constexpr uint32_t kFewestRoundedPlaces = 5;
  const uint32_t around_places = number.negative ? 8 : 7;
  const uint32_t room = field.width - std::min(field.width, around_places);
  const auto needed = static_cast<uint32_t>(significant_digits(number)) - 1;
  const bool may_round = field.decimals >= kDecimalsOfArcGis && room >= kFewestRoundedPlaces;
  if (room == 0 || (needed > room && !may_round)) {
    return std::nullopt;
  }
  return scientific_text(number,
                         static_cast<int>(std::clamp(std::max(needed, field.decimals), 1U, room)));
}

std::string decimal_bytes(const Field& field, Value value) {
  std::string text = rounded(value, field.decimals);
  for (uint32_t places = 1; field.free_decimals && places < field.width; ++places) {
    const std::string closer(trimmed_right(trimmed_right(rounded(value, places), "0"), "."));
    text = closer.size() <= field.width ? closer : text;
  }
  if (const size_t zero = text.starts_with('-') ? 1 : 0;
      text.size() == field.width + 1 && text.substr(zero, 2) == "0.") {
    text.erase(zero, 1);
  }
  if (text.size() > field.width && field.type == 'F') {
    const std::string digits = digits_of(value);
    text = with_exponent(field, parse_decimal(digits).value()).value_or(text);
  }
  if (text.size() > field.width) {
    refuse("is too wide for ", field.type, '(', field.width, ',', field.decimals, ')');
  }
  return text.insert(0, field.width - text.size(), ' ');
}

// The value times 10^decimals, within `bytes` bytes.
int64_t scaled_integer(Value value, uint32_t decimals, uint32_t bytes) {
  std::string digits = rounded(value, decimals);
  std::erase(digits, '.');
  const int64_t largest = INT64_MAX >> (64 - 8 * bytes);
  int64_t number = 0;
  if (std::from_chars(digits.data(), digits.data() + digits.size(), number).ec != std::errc() ||
      number > largest || number < -largest - 1) {
    refuse("is too wide for a number of ", bytes, " bytes");
  }
  return number;
}

std::string real_bytes(Form form, Value value) {
  if (!value.is_number()) {
    value = plain_number(digits_of(value)).value();
    if (std::isinf(value.number())) {
      refuse("is too wide for a double");
    }
  }
  if (value.kind() == Value::Kind::integer &&
      exact_integer(Value::of_real(value.number())) != value.integer()) {
    refuse("has more digits than a double holds");
  }
  const auto bits = std::bit_cast<uint64_t>(value.number() + 0.0);
  if (form == Form::real) {
    return le_bytes(bits);
  }
  return be_bytes(form == Form::ordered_real ? ordered_bits(value.number()) : bits ^ kSignBit);
}

char logical_byte(Value value) {
  const std::string word = value.is_text() ? lowered(value.bytes()) : "";
  if (exact_integer(value) == 1 || lists_word("1 t y true yes", word)) {
    return 'T';
  }
  if (exact_integer(value) == 0 || lists_word("0 f n false no", word)) {
    return 'F';
  }
  refuse("is not a logical value: use 1 or 0");
}

std::string moment_bytes(const Field& field, Value value) {
  const std::string_view text = value.is_text() ? value.bytes() : "";
  if (field.form == Form::time_of_day) {
    const auto millis = parse_time(text);
    if (!millis) {
      refuse("is not a time written HH:MM:SS");
    }
    return le_bytes(static_cast<uint32_t>(*millis));
  }
  const auto moment = parse_timestamp(text);
  const bool date_only = field.form == Form::date || field.form == Form::day_number;
  if (!moment) {
    refuse("is not a possible date written YYYY-MM-DD", date_only ? "" : " HH:MM:SS");
  }
  if (date_only ? moment->millis != 0
                : field.form == Form::datetime && moment->millis % 1000 != 0) {
    refuse("has ", date_only ? "a time of day" : "a fraction of a second",
           ", which the field cannot hold");
  }
  const std::string day = le_bytes(static_cast<uint32_t>(moment->day));
  switch (field.form) {
    case Form::date:
      return concat(text.substr(0, 4), text.substr(5, 2), text.substr(8, 2));
    case Form::day_number:
      return day.substr(0, field.width);
    case Form::borland_timestamp:
      return be_bytes(
          static_cast<double>((moment->day - kDayBeforeYear1) * kMillisPerDay + moment->millis));
    default:
      return day + le_bytes(static_cast<uint32_t>(moment->millis));
  }
}

}  // namespace

bool FieldEncoder::can_be_null(const Field& field) {
  return field.null_bit.mask != 0 ||
         (field.form != Form::integer && field.form != Form::currency && field.form != Form::real);
}

bool FieldEncoder::is_blank(const Field& field, Value value) {
  if (!value.is_text() || !trimmed(value.bytes()).empty()) {
    return value.is_null();
  }
  const ColumnKind kind = column_kind_of(field);
  return kind != ColumnKind::text && kind != ColumnKind::blob;
}

void FieldEncoder::store_null(const Field& field, std::string& record) const {
  const bool dbfkit = style_ == Style::dbfkit;
  switch (field.form) {
    case Form::varchar:
    case Form::varbinary:
      store_varying(field, "", record);
      break;
    case Form::text:
      store_padded(field, "", dbfkit ? '\0' : ' ', record);
      break;
    case Form::logical:
      store_padded(field, dbfkit ? "?" : "", ' ', record);
      break;
    case Form::whole_number:
    case Form::real_number:
    case Form::date:
    case Form::time_of_day:
      store_padded(field, "", ' ', record);
      break;
    default:
      store_padded(field, "", field.is_memo() && field.width != 4 ? ' ' : '\0', record);
  }
  set_bit(field.null_bit, true, record);
}

void FieldEncoder::store(const Field& field, Value value, std::string& record) {
  const auto put = [&](std::string_view bytes) { store_padded(field, bytes, ' ', record); };
  set_bit(field.null_bit, false, record);
  switch (field.form) {
    case Form::text: {
      const std::string_view bytes = trimmed_right(encoded_text(value), " ");
      if (bytes.ends_with('\0')) {
        refuse("ends in a NUL, which reads as padding");
      }
      if (!field.is_binary && without_leftovers(ByteView(bytes)).size() < bytes.size()) {
        refuse("holds a NUL, which would read as its end");
      }
      return store_padded(field, bytes, style_ == Style::dbfkit ? '\0' : ' ', record);
    }
    case Form::varchar:
      return store_varying(field, encoded_text(value), record);
    case Form::varbinary:
      return store_varying(field, encoded_bytes(value), record);
    case Form::whole_number:
    case Form::real_number:
      return put(decimal_bytes(field, value));
    case Form::integer:
      return put(
          le_bytes(scaled_integer(value, field.decimals, field.width)).substr(0, field.width));
    case Form::currency:
      return put(le_bytes(scaled_integer(value, 4, 8)));
    case Form::ordered_integer: {
      const uint32_t bits = static_cast<uint32_t>(scaled_integer(value, 0, 4)) ^ 0x80000000U;
      if (bits == 0) {
        refuse("is too wide: dBASE 7 stores NULL with those bytes");
      }
      return put(be_bytes(bits));
    }
    case Form::real:
    case Form::ordered_real:
    case Form::sign_flipped_real:
      return put(real_bytes(field.form, value));
    case Form::logical:
      return put(std::string(1, logical_byte(value)));
    case Form::date:
    case Form::day_number:
    case Form::time_of_day:
    case Form::datetime:
    case Form::timestamp:
    case Form::borland_timestamp:
      return put(moment_bytes(field, value));
    default:
      if (field.form != Form::bytes || value.kind() != Value::Kind::blob ||
          value.bytes().size() != field.width) {
        refuse("cannot be written to a field of type ", field.type, ", whose meaning is not known");
      }
      return put(value.bytes());
  }
}

void FieldEncoder::store_pointer(const Field& field, std::string_view pointer,
                                 std::string& record) {
  set_bit(field.null_bit, false, record);
  store_padded(field, pointer, ' ', record);
}

std::string FieldEncoder::memo_content(const Field& field, Value value, MemoKind kind) {
  const bool as_bytes = field.form == Form::binary_memo || value.kind() == Value::Kind::blob;
  const std::string& content = as_bytes ? encoded_bytes(value) : encoded_text(value);
  if (content.size() > kMaxValueBytes) {
    refuse("is over the limit of ", kMaxValueBytes, " bytes");
  }
  if (kind == MemoKind::dbt3 && content.find(kEndMark) != std::string::npos) {
    refuse("holds the byte 1A, which ends a dBASE III memo");
  }
  if (kind == MemoKind::dbt3 && (content.ends_with('\0') || content.starts_with(kDbt4Mark))) {
    refuse("starts or ends with bytes that a dBASE III memo would lose");
  }
  return content;
}

const std::string& FieldEncoder::encoded_text(Value value) {
  if (value.is_number()) {
    return buffer_ = number_text(value);
  }
  if (!value.is_text()) {
    refuse("is not text");
  }
  if (text_.encode(value.bytes(), buffer_)) {
    met_foreign_text_ = met_foreign_text_ || !is_ascii(value.bytes());
    return buffer_;
  }
  for (const char32_t code : code_points(value.bytes())) {
    const std::string character = utf8_of({&code, 1});
    if (!text_.encode(character, buffer_)) {
      refuse("has the character '", character, "', which ", text_.encoding().name(),
             " lacks; encoding= gives a new or all-ASCII table another encoding, and legacy_export "
             "can copy any table into one");
    }
  }
  refuse("would not read back the same in ", text_.encoding().name(),
         by_encoding("; give encoding="));
}

const std::string& FieldEncoder::encoded_bytes(Value value) {
  return buffer_ = value.is_number() ? number_text(value) : std::string(value.bytes());
}

}  // namespace legacy::dbf
