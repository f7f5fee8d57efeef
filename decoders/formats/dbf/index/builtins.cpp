#include "decoders/formats/dbf/index/builtins.h"

#include <cfloat>
#include <cmath>
#include <functional>

#include "decoders/base/ascii.h"
#include "decoders/base/block.h"
#include "decoders/base/numbers.h"
#include "decoders/text/utf8.h"

namespace legacy::dbf {
namespace {

constexpr double kLongestText = 1024;
constexpr double kMostExactDigits = 1e15;

// An argument that counts bytes.
size_t count_in(const Call& call, size_t index) {
  const double number = call.number(index);
  if (!(number <= kLongestText)) {
    call.evaluation.doubt = "a length in it is too large";
  }
  return number > 0 ? static_cast<size_t>(std::min(number, kLongestText)) : 0;
}

Date date_in(double day) {
  return day > kDayBeforeYear1 && day <= kLastDay ? date_of(static_cast<int64_t>(day)) : Date();
}

// Rounded half away from zero from fifteen digits, so that 2.675 gives 2.68. Never "-0".
std::string rounded_digits(double number, size_t places) {
  if (places == 0 && std::abs(number) < kMostExactDigits && number == std::trunc(number)) {
    return std::to_string(static_cast<int64_t>(number));
  }
  const std::string text = fifteen_digits(number);
  const std::optional<Decimal> decimal = parse_decimal(text);
  const std::string digits =
      decimal ? fixed_text(*decimal, static_cast<int>(places)).value_or("") : "";
  const bool is_zero = digits.find_first_not_of("-0.") == std::string::npos;
  return digits.substr(is_zero && digits.starts_with('-') ? 1 : 0);
}

uint32_t width_of_whole(double number) {
  return number > 9'999'999'999.0 || number < -999'999'999.0 ? 20 : 10;
}

void give(const Call& call, double number, uint32_t whole, uint32_t decimals) {
  call.result.number = number;
  call.result.width = whole + (decimals > 0 ? decimals + 1 : 0);
  call.result.decimals = decimals;
}

// Clipper and Harbour forget a field's width once they compute with it.
void give_computed(const Call& call, double number, uint32_t decimals) {
  give(call, number, width_of_whole(number), decimals);
}

uint32_t decimals_of(const Call& call, size_t index) { return call.arguments[index]->decimals; }

// What SET DECIMALS is unless a program changes it.
constexpr uint32_t kDecimalsOfQuotient = 2;

void absolute(const Call& call) {
  if (call.number(0) >= 0 && decimals_of(call, 0) == 0) {
    call.result = *call.arguments[0];
  } else {
    give_computed(call, std::abs(call.number(0)), decimals_of(call, 0));
  }
}

// 19.99 * 100 lies just below 1999. Harbour makes up for one last bit.
void whole_part(const Call& call) {
  const Operand& number = *call.arguments[0];
  const double whole = std::trunc(number.number * (1 + DBL_EPSILON));
  if (!call.evaluation.habits.harbour &&
      std::trunc(number.number * (1 + 8 * DBL_EPSILON)) != std::trunc(number.number) &&
      number.number != std::trunc(number.number)) {
    call.evaluation.doubt = kProgramsDiffer;
  }
  give(call, number.number == std::trunc(number.number) ? number.number : whole,
       number.width - std::min(number.width, number.decimals > 0 ? number.decimals + 1 : 0), 0);
}

void str(const Call& call) {
  const Operand& number = *call.arguments[0];
  const bool own_size = !call.has(1) && call.evaluation.habits.clipper;
  write_number(number.number,
               call.has(1) ? count_in(call, 1)
               : own_size  ? number.width
                           : 10,
               call.has(2) ? count_in(call, 2)
               : own_size  ? number.decimals
                           : 0,
               call.evaluation, call.result.text);
  if ((call.has(1) && !(call.number(1) >= 1)) || (call.has(2) && call.number(2) < 0)) {
    call.evaluation.doubt = "STR gets no width, or a negative one";
  }
}

void fill_with_zeros(const Call& call) {
  str(call);
  std::string& text = call.result.text;
  std::replace(text.begin(), text.end(), ' ', '0');
  if (const size_t sign = text.find('-'); sign != std::string::npos) {
    std::swap(text[0], text[sign]);
  }
}

void val(const Call& call) {
  std::string_view rest;
  const std::string& text = call.text(0);
  const double number = leading_number(text, rest);
  const auto point = static_cast<uint32_t>(std::min(text.find('.'), text.size()));
  const auto decimals =
      static_cast<uint32_t>(text.size() - std::min<size_t>(point + 1, text.size()));
  give(call, number,
       point > 10 || text.empty() ? width_of_whole(number)
       : decimals == 0            ? static_cast<uint32_t>(text.size())
                                  : std::max(point, number < 0 ? 2U : 1U),
       decimals);
  if (!call.evaluation.habits.clipper && rest.size() > 1 && upper(rest[0]) == 'E' &&
      (is_digit(rest[1]) || rest[1] == '+' || rest[1] == '-')) {
    call.evaluation.doubt = "FoxPro's VAL may read an exponent in it";
  }
}

template <bool kUpper>
void change_case(const Call& call) {
  const LetterCases& cases = *call.evaluation.cases;
  const bool national = call.evaluation.habits.national_case;
  std::string& text = call.result.text = call.text(0);
  for (char& c : text) {
    c = national || is_ascii(c) ? (kUpper ? cases.upper : cases.lower)[static_cast<uint8_t>(c)] : c;
  }
  if (national && !cases.is_known && !is_ascii(text)) {
    call.evaluation.doubt = "how the program changes the case of its letters is not known";
  }
}

template <bool kLeft, bool kRight>
void trim(const Call& call) {
  const std::string_view text = kRight ? trimmed_right(call.text(0), " ") : call.text(0);
  const char* blanks = call.evaluation.habits.clipper ? " \t\r\n" : " ";
  call.result.text = text.substr(kLeft ? std::min(text.find_first_not_of(blanks), text.size()) : 0);
}

// Clipper counts a negative start from the end, and takes 0 for 1.
void substring(const Call& call) {
  const std::string_view text = call.text(0);
  const auto size = static_cast<double>(text.size());
  const double given = std::trunc(call.number(1));
  const double start = given < 0 && call.evaluation.habits.clipper ? size + given : given - 1;
  if (!(given >= 1) && !call.evaluation.habits.clipper) {
    call.evaluation.doubt = "SUBSTR starts before the text";
  }
  call.result.text = text.substr(start > 0 ? static_cast<size_t>(std::min(start, size)) : 0,
                                 call.has(2) ? count_in(call, 2) : text.size());
}

void right_end(const Call& call) {
  const std::string_view text = call.text(0);
  call.result.text = text.substr(text.size() - std::min(count_in(call, 1), text.size()));
}

template <bool kLeft, bool kNumber>
void pad(const Call& call) {
  std::string& text = call.result.text = kNumber ? rounded_digits(call.number(0), 0) : call.text(0);
  if (kNumber &&
      (call.number(0) != std::trunc(call.number(0)) || call.arguments[0]->decimals > 0)) {
    call.evaluation.doubt = "it pads a number that has decimals";
  } else if (kNumber && text.size() > call.arguments[0]->width) {
    call.evaluation.doubt = "it pads a number that exceeds its own width";
  }
  const size_t length = count_in(call, 1);
  text.resize(std::min(text.size(), length));
  text.insert(kLeft ? 0 : text.size(), length - text.size(),
              call.has(2) && !call.text(2).empty() ? call.text(2)[0] : ' ');
}

template <int Date::*kPart, uint32_t kWidth>
void date_part(const Call& call) {
  call.result.number = date_in(call.number(0)).*kPart;
  call.result.width = kWidth;
}

void sortable_date(const Call& call) {
  if (call.has(1) && call.number(1) != 1) {
    call.evaluation.doubt = "DTOC follows the program's SET DATE";
  }
  write_day(call.number(0), call.result.text);
}

void binary_text(const Call& call) {
  const size_t bytes = call.has(1) ? count_in(call, 1) : 4;
  const bool is_known = bytes == 1 || bytes == 2 || bytes == 4;
  const double half = is_known ? std::ldexp(1, static_cast<int>(8 * bytes - 1)) : 0;
  if (!(call.number(0) >= -half && call.number(0) < half)) {
    call.evaluation.doubt = "it does not fit BINTOC";
    call.result.text.clear();
    return;
  }
  call.result.text =
      be_bytes(static_cast<uint32_t>(std::trunc(call.number(0)) + half)).substr(4 - bytes);
}

void character(const Call& call) {
  call.result.text.assign(1, static_cast<char>(count_in(call, 0)));
  if (!(call.number(0) >= 0 && call.number(0) < 256)) {
    call.evaluation.doubt = "CHR gets a number that is no byte";
  }
}

void descending_text(const Call& call) {
  for (char& c : call.result.text = call.text(0)) {
    c = static_cast<char>(-c);
  }
}

void join_without_gap(const Call& call) {
  std::string& text = call.result.text = trimmed_right(call.text(0), " ");
  (text += call.text(1)).resize(call.text(0).size() + call.text(1).size(), ' ');
}

template <class Operation>
void arithmetic(const Call& call) {
  constexpr bool kMultiplies = std::is_same_v<Operation, std::multiplies<>>;
  constexpr uint32_t kMostDecimals = 99;
  give_computed(call, Operation()(call.number(0), call.number(1)),
                std::min(kMultiplies ? decimals_of(call, 0) + decimals_of(call, 1)
                                     : std::max(decimals_of(call, 0), decimals_of(call, 1)),
                         kMostDecimals));
}

template <class Operation>
void date_arithmetic(const Call& call) {
  arithmetic<Operation>(call);
  if (call.number(0) == 0 || !is_valid(date_in(call.result.number))) {
    call.evaluation.doubt = "it counts from a blank date, or beyond the calendar";
  } else if (call.number(1) != std::trunc(call.number(1))) {
    call.evaluation.doubt = "it counts a part of a day";
  }
  call.result.number = std::trunc(call.result.number);
}

template <bool kRemainder>
void divide(const Call& call) {
  const double top = call.number(0);
  const double bottom = call.number(1);
  if (bottom == 0 || (kRemainder && (top < 0 || bottom < 0))) {
    call.evaluation.doubt = "it divides by zero, or takes the remainder of a negative number";
  }
  give_computed(call,
                bottom == 0  ? 0
                : kRemainder ? std::fmod(top, bottom)
                             : top / bottom,
                kDecimalsOfQuotient);
}

// With SET EXACT OFF, text is compared only as far as the right side goes.
template <class Test>
void compare(const Call& call) {
  const std::string_view left = call.text(0);
  const std::string_view right = call.text(1);
  const int order = call.evaluation.habits.exact
                        ? trimmed_right(left, " ").compare(trimmed_right(right, " "))
                        : left.substr(0, right.size()).compare(right);
  call.answer(order != 0 ? Test()(order, 0) : Test()(call.number(0), call.number(1)));
}

// One operand that is `kDecisive` settles it, even if the other is NULL.
template <bool kDecisive>
void logic(const Call& call) {
  const auto decides = [](const Operand* each) {
    return !each->is_null && (each->number != 0) == kDecisive;
  };
  const bool decided = decides(call.arguments[0]) || decides(call.arguments[1]);
  call.result.is_null = !decided && (call.arguments[0]->is_null || call.arguments[1]->is_null);
  call.answer(decided == kDecisive);
}

void is_empty(const Call& call) {
  const Operand& operand = *call.arguments[0];
  call.answer(!operand.is_null && operand.number == 0 &&
              operand.text.find_first_not_of(" \t\r\n") == std::string::npos);
}

constexpr Habits kClipper{.clipper = true};
constexpr Habits kHarbour{.harbour = true};
constexpr Habits kCase{.national_case = true};
constexpr Habits kExact{.exact = true};
constexpr double kDescendingDays = 5'231'808;

using C = const Call&;
constexpr Builtin kBuiltins[] = {
    {"+", "CC", 'C', [](C c) { (c.result.text = c.text(0)) += c.text(1); }},
    {"+", "NN", 'N', arithmetic<std::plus<>>},
    {"+", "DN", 'D', date_arithmetic<std::plus<>>},
    {"+", "N", 'N', [](C c) { c.result = *c.arguments[0]; }},
    {"-", "CC", 'C', join_without_gap},
    {"-", "NN", 'N', arithmetic<std::minus<>>},
    {"-", "DN", 'D', date_arithmetic<std::minus<>>},
    {"-", "DD", 'N', arithmetic<std::minus<>>},
    {"-", "N", 'N', [](C c) { give_computed(c, -c.number(0), decimals_of(c, 0)); }},
    {"*", "NN", 'N', arithmetic<std::multiplies<>>},
    {"/", "NN", 'N', divide<false>},
    {"%", "NN", 'N', divide<true>},
    {"=", "??", 'L', compare<std::equal_to<>>, kExact},
    {"<>", "??", 'L', compare<std::not_equal_to<>>, kExact},
    {"<", "??", 'L', compare<std::less<>>, kExact},
    {">", "??", 'L', compare<std::greater<>>, kExact},
    {"<=", "??", 'L', compare<std::less_equal<>>, kExact},
    {">=", "??", 'L', compare<std::greater_equal<>>, kExact},
    {"==", "??", 'L', [](C c) { c.answer(c.text(0) == c.text(1) && c.number(0) == c.number(1)); }},
    {"$", "CC", 'L',
     [](C c) { c.answer(!c.text(0).empty() && c.text(1).find(c.text(0)) != std::string::npos); }},
    {"!", "L", 'L', [](C c) { c.answer(c.number(0) == 0); }},
    {".AND.", "LL", 'L', logic<false>, {}, true},
    {".OR.", "LL", 'L', logic<true>, {}, true},
    {"ABS", "N", 'N', absolute},
    {"ALLTRIM", "C", 'C', trim<true, true>, kClipper},
    {"BINTOC", "Nn", 'C', binary_text},
    {"CHR", "N", 'C', character},
    {"DAY", "D", 'N', date_part<&Date::day, 3>},
    {"DELETED", "", 'L', [](C c) { c.answer(c.evaluation.record.u8(kBlockLead) == kDeletedFlag); }},
    {"DESCEND", "C", 'C', descending_text},
    {"DESCEND", "N", 'N', [](C c) { give_computed(c, -c.number(0), kDecimalsOfQuotient); }},
    {"DESCEND", "D", 'N', [](C c) { c.result.number = kDescendingDays - c.number(0); }},
    {"DTOC", "DN", 'C', sortable_date},
    {"DTOS", "D", 'C', sortable_date},
    {"EMPTY", "?", 'L', is_empty, {}, true},
    {"IF", "L??", '?', nullptr},
    {"IIF", "L??", '?', nullptr},
    {"INT", "N", 'N', whole_part, kHarbour},
    {"ISNULL", "?", 'L', [](C c) { c.answer(c.arguments[0]->is_null); }, {}, true},
    {"LEFT", "CN", 'C', [](C c) { c.result.text.assign(c.text(0), 0, count_in(c, 1)); }},
    {"LEN", "C", 'N', [](C c) { c.result.number = static_cast<double>(c.text(0).size()); }},
    {"LOWER", "C", 'C', change_case<false>, kCase},
    {"LTRIM", "C", 'C', trim<true, false>, kClipper},
    {"MONTH", "D", 'N', date_part<&Date::month, 3>},
    {"NVL",
     "??",
     '?',
     [](C c) { c.result = *c.arguments[c.arguments[0]->is_null ? 1 : 0]; },
     {},
     true},
    {"PADL", "CNc", 'C', pad<true, false>},
    {"PADL", "NNc", 'C', pad<true, true>},
    {"PADR", "CNc", 'C', pad<false, false>},
    {"PADR", "NNc", 'C', pad<false, true>},
    {"RECNO", "", 'N',
     [](C c) { give(c, c.evaluation.number, c.evaluation.habits.harbour ? 10 : 7, 0); }},
    {"RIGHT", "CN", 'C', right_end},
    {"RTRIM", "C", 'C', trim<false, true>},
    {"SPACE", "N", 'C', [](C c) { c.result.text.assign(count_in(c, 0), ' '); }},
    {"STR", "Nnn", 'C', str, kClipper},
    {"STRZERO", "Nnn", 'C', fill_with_zeros, kClipper},
    {"SUBSTR", "CNn", 'C', substring, kClipper},
    {"TRIM", "C", 'C', trim<false, true>},
    {"TTOD", "T", 'D', [](C c) { c.result.number = std::floor(c.number(0) / 86400); }},
    {"UPPER", "C", 'C', change_case<true>, kCase},
    {"VAL", "C", 'N', val, kClipper},
    {"YEAR", "D", 'N', date_part<&Date::year, 5>},
};

// The type of the result, if it takes such arguments.
std::optional<char> result_for(const Builtin& builtin, std::string_view types) {
  const std::string_view parameters = builtin.parameters;
  if (types.size() > parameters.size() ||
      (types.size() < parameters.size() &&
       upper(parameters[types.size()]) == parameters[types.size()])) {
    return std::nullopt;
  }
  char any = Builtin::kAny;
  for (size_t index = 0; index < types.size(); ++index) {
    const bool is_any = parameters[index] == Builtin::kAny;
    any = is_any && any == Builtin::kAny ? types[index] : any;
    if (types[index] != (is_any ? any : upper(parameters[index]))) {
      return std::nullopt;
    }
  }
  return builtin.result == Builtin::kAny ? any : builtin.result;
}

}  // namespace

const Builtin& find_builtin(std::string_view name, std::string_view types, OperandType& result) {
  bool is_known = false;
  for (const Builtin& builtin : kBuiltins) {
    if (builtin.name == name || (name.size() >= 4 && builtin.name.starts_with(name))) {
      is_known = true;
      if (const std::optional<char> type = result_for(builtin, types)) {
        result = static_cast<OperandType>(*type);
        return builtin;
      }
    }
  }
  if (name == "DTOC") {
    fail(Fault::unsupported, "DTOC() follows the program's SET DATE");
  }
  fail(Fault::unsupported, is_known ? "" : "the function ", printable(name),
       is_known ? concat(" is not known for the types '", types, "'") : "() is not known");
}

// FoxPro gives up a leading zero and then the decimals before it overflows.
void write_number(double number, size_t width, size_t decimals, Evaluation& evaluation,
                  std::string& out) {
  const bool is_fox = !evaluation.habits.clipper;
  for (size_t places = decimals + 1; places-- > (is_fox ? 0 : decimals);) {
    out = rounded_digits(number, places);
    if (is_fox && out.size() > width && (out.starts_with("0.") || out.starts_with("-0."))) {
      out.erase(out.find('0'), 1);
    }
    if (!out.empty() && out.size() <= width) {
      out.insert(0, width - out.size(), ' ');
      evaluation.doubt =
          std::abs(number) < kMostExactDigits ? evaluation.doubt : "it has over fifteen digits";
      return;
    }
  }
  evaluation.doubt = is_fox ? "it is too wide for STR" : evaluation.doubt;
  out.assign(width, '*');
}

void write_day(double day, std::string& out) {
  const Date date = date_in(day);
  out.assign(8, ' ');
  for (int rest = date.year * 10000 + date.month * 100 + date.day, at = 8;
       date.year > 0 && at-- > 0; rest /= 10) {
    out[static_cast<size_t>(at)] = static_cast<char>('0' + rest % 10);
  }
}

}  // namespace legacy::dbf
