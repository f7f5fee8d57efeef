#include "decoders/formats/csv/column_reading.h"

#include "decoders/base/ascii.h"
#include "decoders/strict/strict_type.h"
#include "decoders/text/utf8.h"

namespace legacy::csv {
namespace {

constexpr char kDecimalMarks[] = {'.', ','};
constexpr DateOrder kOrders[] = {DateOrder::dmy, DateOrder::mdy};
constexpr size_t kLongestExample = 40;

constexpr Remedy kByDecimal{"decimal=", "; say which with decimal='.' or decimal=','"};
constexpr Remedy kByDateOrder{"date_order=", "; say which with date_order=dmy or date_order=mdy"};

std::array<bool, 2> allowed_by(const std::optional<std::string>& given, std::string_view first) {
  return {!given || *given == first, !given || *given != first};
}

}  // namespace

void ColumnReading::TwoWays::see(const std::array<bool, 2>& fits, bool differ,
                                 std::string_view text, uint64_t line) {
  const auto note = [&](std::optional<Example>& first) {
    if (!first) {
      first = {line, std::string(text.substr(0, kLongestExample))};
    }
  };
  for (size_t way = 0; way < fits.size(); ++way) {
    if (!fits[way]) {
      note(misfits[way]);
    }
  }
  if (fits[0] && fits[1] && differ) {
    note(doubt);
  }
  fitting += fits[0] || fits[1] ? 1 : 0;
}

std::optional<size_t> ColumnReading::TwoWays::proven() const {
  return fits(0) != fits(1) ? std::optional<size_t>(fits(0) ? 0 : 1) : std::nullopt;
}

ColumnReading::ColumnReading(const Options& options)
    : numbers_as_text_(options.numbers_as_text()),
      numbers_{allowed_by(options.value(kDecimal), ".")},
      moments_{allowed_by(options.value(kDateOrder), "dmy")} {}

// A column that is plainly text is not tried any further.
void ColumnReading::see(std::string_view field, uint64_t line) {
  constexpr uint64_t kLeadOfMisfits = 20;
  const std::string_view text = trimmed(field);
  if (text.empty()) {
    return;
  }
  if (filled_ < 2 * numbers_.fitting + kLeadOfMisfits) {
    see_number(text, line);
  }
  if (filled_ < 2 * moments_.fitting + kLeadOfMisfits) {
    see_moment(text, line);
  }
  are_truths_ = are_truths_ && truth_of(text);
  ++filled_;
}

void ColumnReading::see_number(std::string_view text, uint64_t line) {
  std::array<bool, 2> fits{};
  for (size_t way = 0; way < fits.size(); ++way) {
    const std::string& digits = spelled_[way];
    fits[way] = spell_number(text, kDecimalMarks[way], spelled_[way]);
    const size_t point = std::min(digits.find_first_of(".e"), digits.size());
    // So long a whole number is an account's or a card's.
    fits[way] =
        fits[way] && (point < digits.size() || point - (digits[0] == '-' ? 1 : 0) <= kDigitsInWord);
    if (Size& size = sizes_[way]; fits[way]) {
      size.has_exponent = size.has_exponent || digits.find('e', point) != std::string::npos;
      size.whole = std::max(size.whole, static_cast<uint32_t>(point));
      size.places = std::max(
          size.places, static_cast<uint32_t>(digits.size() - std::min(point + 1, digits.size())));
    }
  }
  numbers_.see(fits, spelled_[0] != spelled_[1], text, line);
  numbers_.fitting += !fits[0] && !fits[1] && is_number_with_unit(text) ? 1 : 0;
}

void ColumnReading::see_moment(std::string_view text, uint64_t line) {
  const std::array read = {moment_of(text, kOrders[0]), moment_of(text, kOrders[1])};
  moments_.see({read[0].has_value(), read[1].has_value()}, read[0] != read[1], text, line);
  are_dotted_ = are_dotted_ && (read[0] == read[1] || is_dotted_date(text));
  if (const std::optional<Moment>& moment = read[0] ? read[0] : read[1]) {
    has_days_ = has_days_ || moment->day;
    has_times_ = has_times_ || moment->millis;
    has_bare_times_ = has_bare_times_ || !moment->day;
  }
}

// The other columns count if they agree. For numbers they can only show that a mark starts the
// fraction: to drop it would be the worse mistake.
size_t ColumnReading::choose_way(TwoWays ColumnReading::*ways, const std::string& name,
                                 std::span<const ColumnReading> all) const {
  const TwoWays& own = this->*ways;
  const bool is_number = ways == &ColumnReading::numbers_;
  if (own.proven() || !own.doubt || (!is_number && are_dotted_)) {
    return own.proven().value_or(0);
  }
  std::array<bool, 2> shown{};
  for (const ColumnReading& other : all) {
    if (const std::optional<size_t> way = (other.*ways).proven()) {
      shown[*way] = true;
    }
  }
  const size_t way = shown[0] ? 0 : 1;
  if (shown[0] == shown[1] || (is_number && sizes_[way].places == 0)) {
    const std::string words =
        concat("line ", own.doubt->line, ": ", own.doubt->text, " in column ", printable(name),
               is_number ? " may have a decimal mark, or one between thousands"
                         : " may start with the day, or with the month",
               ", and no other value there tells");
    throw Error(Fault::usage, words, is_number ? kByDecimal : kByDateOrder);
  }
  return way;
}

void ColumnReading::remark_on_text(const std::string& name, const Encoding& encoding,
                                   std::vector<std::string>& remarks) const {
  for (const auto& [ways, noun] :
       {std::pair{&numbers_, "plain number"}, {&moments_, "date or time"}}) {
    const Example* last = nullptr;
    for (size_t way = 0; way < ways->misfits.size(); ++way) {
      if (const auto& misfit = ways->misfits[way];
          misfit && ways->allowed[way] && (last == nullptr || misfit->line > last->line)) {
        last = &*misfit;
      }
    }
    if (last != nullptr && ways->fitting * 2 > filled_ && !all_digits(last->text)) {
      remarks.push_back(concat("column ", name, " is text, since '",
                               to_utf8(ByteView(last->text), encoding), "' in line ", last->line,
                               " is no ", noun, " of the column's spelling"));
    }
  }
}

Column ColumnReading::settle(std::string name, std::span<const ColumnReading> all,
                             const Encoding& encoding, std::vector<std::string>& remarks) {
  Column column;
  if (is_empty() || is_kept_as_text_) {
    kind_ = ColumnKind::text;
  } else if (numbers_.fits_any()) {
    const Size& size = sizes_[way_ = choose_way(&ColumnReading::numbers_, name, all)];
    kind_ = size.places > 0 || size.has_exponent ? ColumnKind::decimal : ColumnKind::integer;
    column.is_in_digits = !size.has_exponent;
    column.decimals = size.has_exponent ? 0 : size.places;
    column.width = size.has_exponent ? 0 : size.whole + (size.places > 0 ? size.places + 1 : 0);
  } else if (moments_.fits_any() && !(has_days_ && has_bare_times_)) {
    way_ = choose_way(&ColumnReading::moments_, name, all);
    kind_ = !has_times_ ? ColumnKind::date : has_days_ ? ColumnKind::timestamp : ColumnKind::time;
  } else if (are_truths_) {
    kind_ = ColumnKind::boolean;
  } else {
    remark_on_text(name, encoding, remarks);
  }
  column.name = std::move(name);
  column.kind = kind_;
  column.native_type = name_of(kind_);
  column.type = numbers_as_text_ && is_numeric(kind_) ? ColumnType::text : type_for(kind_, false);
  return column;
}

Value ColumnReading::value_of(std::string_view field, bool is_quoted, ValueBuilder& values) const {
  if (kind_ == ColumnKind::text) {
    return field.empty() && !is_quoted ? Value() : values.text(ByteView(field));
  }
  const std::string_view text = trimmed(field);
  if (text.empty()) {
    return {};
  }
  if (std::string digits; is_numeric(kind_) && spell_number(text, kDecimalMarks[way_], digits)) {
    if (digits.find('e') != std::string::npos && numbers_as_text_) {
      const Digits number(Value::of_text(digits), true);
      digits = fixed_text(parse_decimal(digits).value(), static_cast<int>(number.places()))
                   .value_or(digits);
    }
    return values.decimal(ByteView(digits), kind_ == ColumnKind::decimal);
  }
  if (const std::optional<bool> truth = truth_of(text); truth && kind_ == ColumnKind::boolean) {
    return Value::of_integer(*truth ? 1 : 0);
  }
  const std::optional<Moment> moment = moment_of(text, kOrders[way_]);
  if (!moment) {
    fail(Fault::io, "the file changed while it was being read; run the statement again");
  }
  const int64_t millis = moment->millis.value_or(0);
  return !moment->day                ? values.time(millis)
         : kind_ == ColumnKind::date ? values.day(*moment->day)
                                     : values.timestamp(*moment->day, millis);
}

}  // namespace legacy::csv
