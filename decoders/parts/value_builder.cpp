#include "decoders/parts/value_builder.h"

#include <cmath>

#include "decoders/base/ascii.h"
#include "decoders/parts/side_file.h"
#include "decoders/text/utf8.h"

namespace legacy {

std::string describe(Value value) {
  constexpr size_t kShownCharacters = 60;
  if (!value.is_text()) {
    return value.is_null()     ? "NULL"
           : value.is_number() ? number_text(value)
                               : concat("a blob of ", value.bytes().size(), " bytes");
  }
  const std::u32string codes = code_points(value.bytes().substr(0, kShownCharacters * 4 + 1));
  return concat('\'', printable(utf8_of(codes.substr(0, kShownCharacters))),
                codes.size() > kShownCharacters ? "...'" : "'");
}

ValueBuilder::ValueBuilder(const Encoding& encoding, const Options& options)
    : decoder_(encoding),
      strict_(options.strict || options.audit),
      audit_(options.audit),
      salvage_(options.salvage && !options.audit && !options.raises_losses),
      numbers_as_text_(options.numbers_as_text()) {}

Value ValueBuilder::text(ByteView stored) {
  const DecodedText text = decoder_.decode(stored);
  if (text.lossy && strict_) {
    fail(Fault::damaged, "the text holds a byte that ", decoder_.encoding().name(), " lacks",
         by_encoding(audit_ ? "; give the right encoding="
                            : "; give the right encoding=, or leave out strict=yes"));
  }
  return text.has_nul ? Value::of_text(text.utf8) : Value::of_c_string(text.utf8);
}

Value ValueBuilder::memo(ByteView stored) {
  if (stored.until('\0').size() < stored.size()) {
    return blob(stored);
  }
  const Encoding& encoding = decoder_.encoding();
  if (!has_soft_return(stored.chars()) || is_valid_utf8(stored.chars()) ||
      (encoding.kind() == Encoding::Kind::multi_byte && !decoder_.decode(stored).lossy)) {
    return text(stored);
  }
  // A soft return stays where its first byte can stand for a character, and is no fault anywhere.
  const std::string unbroken = without_soft_returns(stored.chars());
  const bool stays = encoding.glyph(0x8D).length > 0 && encoding.glyph(0x8D).code != kReplacement;
  const Value checked = text(ByteView(unbroken));
  return stays ? Value::of_c_string(decoder_.decode(stored).utf8) : checked;
}

void ValueBuilder::doubt(const char* message) const {
  if (audit_) {
    fail(Fault::doubtful, message);
  }
}

Value ValueBuilder::unparsed(ByteView stored, const char* expected) {
  const ByteView shown(trimmed(stored.chars()));
  if (strict_) {
    fail(Fault::damaged, "'", decoder_.decode(shown.until('\0').head(60)).utf8, "' is not ",
         expected,
         Remedy{"strict=no", audit_ ? "; correct it in the file"
                                    : "; leave out strict=yes to read it as it is"});
  }
  return text(shown);
}

Value ValueBuilder::decimal(ByteView stored, bool real) {
  // Many columns are mostly empty. GDAL writes NULL as stars.
  if (stored.all(' ') || stored.all('*') || stored.all(0)) {
    return {};
  }
  if (const std::string_view digits = numbers_as_text_ ? bare_digits(stored.chars()) : "";
      !digits.empty()) {
    return Value::of_c_string(kept_.assign(digits));
  }
  if (const Value number =
          real && !numbers_as_text_ && !audit_ ? plain_real(stored.chars()) : Value();
      !number.is_null()) {
    return number;
  }
  auto decimal = parse_decimal(stored.chars());
  if (!decimal) {
    // The rest of an older value may follow a NUL.
    decimal = parse_decimal(ByteView(trimmed(stored.chars())).until('\0').chars());
  }
  if (!decimal) {
    if (lists_word("nan -nan -1.#ind 1.#qnan", lowered(trimmed(stored.chars())))) {
      return {};
    }
    // A word such as N/A is NULL like any number without digits, but does not pass for a blank.
    const std::string_view text = stored.chars();
    const bool suspect = std::any_of(text.begin(), text.end(), is_digit) ||
                         (strict_ && std::any_of(text.begin(), text.end(), is_letter));
    return suspect ? unparsed(stored, "a number") : Value();
  }
  if (numbers_as_text_) {
    write_digits(*decimal, kept_);
    return Value::of_c_string(kept_);
  }
  const Value number = real ? Value::of_real(real_of(*decimal)) : number_of(*decimal);
  if (audit_ && number.kind() == Value::Kind::real && loses_digits(*decimal)) {
    fail(Fault::doubtful, trimmed(stored.chars()), " loses digits as a REAL; use numbers=text");
  }
  return number;
}

Value ValueBuilder::scaled(int64_t scaled, int decimals) {
  const auto places = static_cast<size_t>(decimals);
  if (numbers_as_text_ || audit_ || places >= kPowersOfTen.size() || scaled > kExactInDouble ||
      scaled < -kExactInDouble) {
    return decimal(ByteView(scaled_text(scaled, decimals)), true);
  }
  return Value::of_real(static_cast<double>(scaled) / kPowersOfTen[places]);
}

Value ValueBuilder::day(int64_t day) {
  return is_valid_day(day) ? date(date_of(day)) : unparsed(ByteView(concat("day ", day)), "a date");
}

Value ValueBuilder::time(int64_t millis) {
  if (millis < 0 || millis >= kMillisPerDay) {
    return unparsed(ByteView(concat(millis, " ms")), "a time of day");
  }
  return finish(write_time(moment_.data(), millis));
}

Value ValueBuilder::timestamp(int64_t day, int64_t millis) {
  const Timestamp carried =
      millis == kMillisPerDay ? Timestamp{day + 1, 0} : Timestamp{day, millis};
  if (!is_valid_day(carried.day) || millis < 0 || millis > kMillisPerDay) {
    return unparsed(ByteView(concat("day ", day, ", ", millis, " ms")), "a timestamp");
  }
  return finish(write_timestamp(moment_.data(), carried));
}

Value ValueBuilder::borland_timestamp(double millis) {
  if (millis == 0 || std::isnan(millis)) {
    return {};
  }
  if (millis < 0 || millis > 1e15) {
    return unparsed(ByteView(number_text(Value::of_real(millis)) + " ms"), "a timestamp");
  }
  const int64_t whole = std::llround(millis);
  return timestamp(kDayBeforeYear1 + whole / kMillisPerDay, whole % kMillisPerDay);
}

Value ValueBuilder::keep(std::string utf8) {
  kept_ = std::move(utf8);
  return Value::of_text(kept_);
}

Value ValueBuilder::impossible(const char* expected) const {
  if (strict_) {
    fail(Fault::damaged, "the value is not ", expected,
         Remedy{"strict=no", "; without strict=yes it reads as NULL"});
  }
  return {};
}

Value ValueBuilder::lost(const Error& error) const {
  if (error.fault() == Fault::io) {
    throw error;
  }
  if (!salvage_) {
    throw error.mended_by(kValueAsNull);
  }
  return {};
}

}  // namespace legacy
