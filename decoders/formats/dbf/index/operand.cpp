#include "decoders/formats/dbf/index/operand.h"

#include <utility>

#include "decoders/base/aligned_digits.h"
#include "decoders/base/ascii.h"
#include "decoders/base/numbers.h"
#include "decoders/text/utf8.h"

namespace legacy::dbf {
namespace {

double number_in_field(const Field& field, ByteView record) {
  if (DecimalShape::suits(field.width, field.decimals) && field.width <= 15) {
    if (const auto scaled =
            portable::scaled_decimal(record, field.offset, field.width, field.decimals)) {
      return static_cast<double>(*scaled) / kPowersOfTen[field.decimals];
    }
  }
  const std::string_view text = field.in(record).chars();
  std::string_view rest;
  const double number = leading_number(text, rest);
  const std::optional<Decimal> with_exponent =
      rest.starts_with('E') || rest.starts_with('e') ? parse_decimal(text) : std::nullopt;
  return with_exponent ? real_of(*with_exponent) : number;
}

// What Harbour allows for an integer of so many bytes.
uint32_t digits_of_integer(uint32_t bytes) {
  return bytes > 4 ? 20 : bytes > 2 ? 10 : 2 * bytes + 2;
}

double day_in_field(std::string_view digits) {
  const auto part = [digits](size_t at, size_t count) {
    int number = 0;
    for (const char digit : digits.substr(at, count)) {
      number = number * 10 + (digit - '0');
    }
    return number;
  };
  const Date date = all_digits(digits) ? Date{part(0, 4), part(4, 2), part(6, 2)} : Date();
  return is_valid(date) ? static_cast<double>(day_of(date)) : 0;
}

}  // namespace

LetterCases::LetterCases(const Encoding& encoding)
    : is_known(encoding.kind() == Encoding::Kind::single_byte) {
  for (size_t byte = 0; byte < upper.size(); ++byte) {
    upper[byte] = legacy::upper(static_cast<char>(byte));
    lower[byte] = legacy::lower(static_cast<char>(byte));
  }
  for (size_t capital = 0x80; capital < upper.size() && is_known; ++capital) {
    const char32_t code = encoding.glyph(static_cast<uint8_t>(capital)).code;
    const char32_t wanted = lower_case(code);
    for (size_t small = 0x80; small < upper.size() && wanted != code; ++small) {
      if (encoding.glyph(static_cast<uint8_t>(small)).code == wanted) {
        upper[small] = static_cast<char>(capital);
        lower[capital] = static_cast<char>(small);
      }
    }
  }
}

double leading_number(std::string_view text, std::string_view& rest) {
  text.remove_prefix(std::min(text.find_first_not_of(' '), text.size()));
  const bool negative = text.starts_with('-');
  text.remove_prefix(negative || text.starts_with('+') ? 1 : 0);
  const auto take_digits = [&text] {
    const size_t count = std::min(text.find_first_not_of("0123456789"), text.size());
    return std::exchange(text, text.substr(count)).substr(0, count);
  };
  Decimal decimal{.whole = take_digits()};
  if (text.starts_with('.')) {
    text.remove_prefix(1);
    decimal.fraction = take_digits();
  }
  const bool has_digits = !decimal.whole.empty() || !decimal.fraction.empty();
  const double number = has_digits ? real_of(decimal) : 0;
  rest = has_digits ? text : "";
  return negative ? -number : number;
}

OperandType operand_type_of(const Field& field) {
  const bool is_integer = field.form == Form::integer && (field.type == 'I' || field.type == '+') &&
                          field.decimals < kPowersOfTen.size();
  if (field.form == Form::text || (field.form == Form::varchar && field.width > 0)) {
    return OperandType::text;
  }
  if (field.form == Form::whole_number || field.form == Form::real_number || is_integer ||
      field.form == Form::currency || (field.form == Form::real && field.type == 'B')) {
    return OperandType::number;
  }
  if (field.form == Form::date && field.width == 8) {
    return OperandType::date;
  }
  if (field.form == Form::datetime || field.form == Form::timestamp) {
    return OperandType::stamp;
  }
  if (field.form != Form::logical || field.width != 1) {
    fail(Fault::unsupported, "it uses a field of type ", printable({&field.type, 1}));
  }
  return OperandType::logical;
}

void read_operand(const Field& field, ByteView record, Operand& out) {
  const ByteView bytes = field.in(record);
  out.is_null = field.null_bit.is_set(record);
  switch (field.form) {
    case Form::text:
    case Form::varchar:
      out.text =
          bytes.head(field.short_bit.is_set(record) ? bytes.u8(field.width - 1) : field.width)
              .chars();
      break;
    case Form::date:
      out.number = day_in_field(bytes.chars());
      break;
    case Form::datetime:
    case Form::timestamp: {
      const uint64_t seconds = (uint64_t{bytes.le<uint32_t>(4)} + 500) / 1000;
      out.number =
          bytes.all(' ') ? 0 : bytes.le<uint32_t>(0) * 86400.0 + static_cast<double>(seconds);
      break;
    }
    case Form::logical:
      out.number = std::string_view("TtYy").find(bytes.chars()) != std::string_view::npos ? 1 : 0;
      break;
    case Form::integer:
      out.number = static_cast<double>(bytes.signed_le()) / kPowersOfTen[field.decimals];
      out.width = digits_of_integer(field.width) + (field.decimals > 0 ? field.decimals + 1 : 0);
      out.decimals = field.decimals;
      break;
    case Form::currency:
      out.number = static_cast<double>(bytes.le<int64_t>(0)) / 10000;
      out.width = digits_of_integer(8) + 5;
      out.decimals = 4;
      break;
    case Form::real:
      out.number = bytes.le<double>(0);
      out.width = 20;
      out.decimals = field.decimals;
      break;
    default:
      out.number = number_in_field(field, record);
      out.width = field.width;
      out.decimals = field.decimals;
  }
}

}  // namespace legacy::dbf
