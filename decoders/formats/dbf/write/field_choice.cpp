#include "decoders/formats/dbf/write/field_choice.h"

#include <set>

#include "decoders/base/ascii.h"
#include "decoders/base/numbers.h"
#include "decoders/strict/strict_type.h"
#include "decoders/text/folding.h"
#include "decoders/text/utf8.h"

namespace legacy::dbf {
namespace {

constexpr char32_t kFirstOtherScript = 0x370;

std::string without_accents(const std::string& name) {
  std::string plain;
  for (const char32_t code : code_points(name)) {
    const std::string letter = utf8_of({&code, 1});
    plain += code < 0x80 || code >= kFirstOtherScript ? letter
             : lower_case(code) == code               ? search_form(letter)
                                                      : uppered(search_form(letter));
  }
  return plain;
}

// ASCII letters, digits and underscores, starting with a letter: what every xBase program accepts.
// A name in another script would leave nothing, so it keeps those letters that the encoding has.
std::u32string acceptable_name(const std::string& wanted, TextEncoder& encoder, bool keeps_end) {
  std::u32string name = code_points(wanted);
  const bool keeps_foreign = std::none_of(wanted.begin(), wanted.end(), is_letter) ||
                             std::any_of(name.begin(), name.end(),
                                         [](char32_t code) { return code >= kFirstOtherScript; });
  std::string stored;
  for (char32_t& code : name) {
    const auto c = static_cast<char>(code);
    const bool kept = code < 0x80 ? is_letter(c) || is_digit(c)
                                  : keeps_foreign && encoder.encode(utf8_of({&code, 1}), stored);
    code = kept ? code : U'_';
  }
  name.erase(keeps_end && wanted.ends_with('_') ? name.size() : name.find_last_not_of(U'_') + 1);
  return name.empty() || name[0] == '_' || (name[0] >= '0' && name[0] <= '9') ? U'F' + name : name;
}

}  // namespace

void FieldChoice::note(Value value, TextEncoder& encoder) {
  nulls_ = nulls_ || value.is_null();
  blobs_ = blobs_ || value.kind() == Value::Kind::blob;
  if (value.is_text()) {
    const std::string_view text = value.bytes();
    texts_ = true;
    // Text that cannot be encoded is refused later, with its row and column.
    text_bytes_ = std::max(text_bytes_, encoder.encode(text, buffer_) ? buffer_.size() : size_t{1});
    all_dates_ = all_dates_ && text.size() == 10 && parse_timestamp(text);
    all_timestamps_ = all_timestamps_ && (text.size() == 19 || text.size() == 23) &&
                      text[10] == ' ' && is_digit(text.back()) && parse_timestamp(text);
    whole_seconds_ = whole_seconds_ && text.size() == 19;
    // Zeros in front make a code of it, unless the table itself gives its numbers as digits.
    const std::optional<Decimal> digits = all_digits_ ? digits_in(text) : std::nullopt;
    all_digits_ =
        digits && !text.starts_with('+') &&
        (source_.type == ColumnType::text || digits->whole.size() < 2 || digits->whole[0] != '0');
    if (digits && !digits->exponent.empty()) {
      note_digits(fixed_text(*digits, static_cast<int>(Digits(value, true).places()))
                      .value_or(std::string(kWidestNumber + 1, '9')));
    } else if (digits) {
      note_digits(text);
    }
  } else if (value.is_number()) {
    std::string digits = number_text(value);
    const std::optional<int64_t> integer = exact_integer(value);
    numbers_ = true;
    text_bytes_ = std::max(text_bytes_, digits.size());
    all_truths_ = all_truths_ && integer && (*integer == 0 || *integer == 1);
    all_int32_ = all_int32_ && integer && *integer > INT32_MIN && *integer <= INT32_MAX;
    if (value.kind() == Value::Kind::real) {
      digits =
          std::isinf(value.real()) ? std::string(kWidestNumber, '9') : fixed_digits(value.real());
      reals_ = true;
    } else if (value.integer() > kExactInDouble || value.integer() < -kExactInDouble) {
      exact_in_double_ = false;
    }
    note_digits(digits);
  }
}

void FieldChoice::note_digits(std::string_view digits) {
  const size_t point = std::min(digits.find('.'), digits.size());
  whole_digits_ = std::max(whole_digits_, point);
  decimals_ = std::max(
      decimals_, trimmed_right(digits.substr(std::min(point + 1, digits.size())), "0").size());
}

FieldSpec FieldChoice::field(const Dialect& dialect, char type, size_t width,
                             size_t decimals) const {
  return {source_.name, type,
          width == 0 ? fixed_width(type, dialect) : static_cast<uint32_t>(width),
          static_cast<uint32_t>(decimals), dialect.is_visual_foxpro() && nulls_};
}

std::optional<FieldSpec> FieldChoice::number_like_source(const Dialect& dialect) const {
  const std::string_view type = source_.native_type;
  const bool vfp = dialect.is_visual_foxpro();
  // Where a binary number has no null flag, its blank reads as 0.
  const bool binary_suits = !texts_ && (!nulls_ || vfp || dialect.is_level7());
  if (source_.kind == ColumnKind::real && binary_suits && exact_in_double_ &&
      (vfp || dialect.has('O'))) {
    return field(dialect, vfp ? 'B' : 'O');
  }
  if (lists_word("I +", type) && binary_suits && all_int32_ && dialect.has('I')) {
    return field(dialect, type == "+" && !nulls_ ? '+' : 'I');
  }
  if (type == "Y" && vfp && decimals_ <= 4 && whole_digits_ < 15) {
    return field(dialect, 'Y', 0, 4);
  }
  if (!lists_word("N F", type) && !source_.is_in_digits) {
    return std::nullopt;
  }
  const size_t decimals = std::max<size_t>(source_.decimals, decimals_);
  const size_t width =
      std::max<size_t>(source_.width, whole_digits_ + (decimals > 0 ? decimals + 1 : 0));
  return width <= kWidestNumber
             ? std::optional(
                   field(dialect, type == "F" && dialect.has('F') ? 'F' : 'N', width, decimals))
             : std::nullopt;
}

std::optional<FieldSpec> FieldChoice::like_source(const Dialect& dialect) const {
  const auto field_if = [&](bool suits, char type, size_t width = 0) {
    return suits && dialect.has(type) ? std::optional(field(dialect, type, width)) : std::nullopt;
  };
  const std::string_view type = source_.native_type;
  const bool only_texts = !numbers_ && !blobs_;
  switch (source_.kind) {
    case ColumnKind::text: {
      const size_t width = std::max<size_t>(source_.width, text_bytes_);
      return source_.is_memo || width > kWidestText
                 ? field_if(!blobs_, 'M')
                 : field_if(!blobs_, type == "V" && dialect.has('V') ? 'V' : 'C', width);
    }
    case ColumnKind::boolean:
      return field_if(!texts_ && !blobs_ && all_truths_, 'L');
    case ColumnKind::date:
      return field_if(only_texts && all_dates_, 'D');
    case ColumnKind::timestamp:
      return field_if(only_texts && all_timestamps_ && (whole_seconds_ || dialect.has('@')),
                      dialect.has('@') ? '@' : 'T');
    case ColumnKind::blob:
      return field_if(!texts_ && !numbers_ && source_.is_memo && lists_word("G W", type),
                      type.empty() ? 'G' : type[0]);
    case ColumnKind::integer:
    case ColumnKind::decimal:
    case ColumnKind::real:
      return !blobs_ && (!texts_ || all_digits_) ? number_like_source(dialect) : std::nullopt;
    default:
      return std::nullopt;
  }
}

FieldSpec FieldChoice::by_values(const Dialect& dialect) const {
  const bool vfp = dialect.is_visual_foxpro();
  if (blobs_) {
    if (!dialect.has('G')) {
      fail(Fault::constraint, "column ", source_.name,
           " holds blobs, which need dialect=", dialects_with('G'));
    }
    return field(dialect, vfp ? 'W' : dialect.has('B') ? 'B' : 'G');
  }
  if (numbers_ && !texts_) {
    const size_t decimals = std::max<size_t>(decimals_, reals_ ? 1 : 0);
    const size_t width = whole_digits_ + (decimals > 0 ? decimals + 1 : 0);
    if (width > kWidestClassicNumber && exact_in_double_ &&
        (vfp || (dialect.has('O') && (!nulls_ || dialect.is_level7())))) {
      return field(dialect, vfp ? 'B' : 'O');
    }
    if (width > kWidestNumber) {
      fail(Fault::constraint, "column ", source_.name, " needs ", width,
           " digits, too wide for type N; round it, or use dialect=vfp or dbase7");
    }
    return field(dialect, 'N', width, decimals);
  }
  if (texts_ && !numbers_) {
    if (all_dates_) {
      return field(dialect, 'D');
    }
    if (all_timestamps_ && whole_seconds_ && (vfp || dialect.has('@'))) {
      return field(dialect, vfp ? 'T' : '@');
    }
  }
  return text_bytes_ <= kWidestText ? field(dialect, 'C', text_bytes_) : field(dialect, 'M');
}

FieldSpec FieldChoice::choose(const Dialect& dialect) const {
  const std::optional<FieldSpec> kept = like_source(dialect);
  return kept ? *kept : by_values(dialect);
}

std::vector<std::string> field_names_for(const std::vector<Column>& columns, const Dialect& dialect,
                                         TextEncoder& encoder, bool adapts) {
  std::vector<std::string> names;
  std::set<std::string> taken;
  std::string stored;
  for (const Column& column : columns) {
    std::u32string stem =
        acceptable_name(adapts ? without_accents(column.name) : column.name, encoder, adapts);
    stem.resize(std::min(stem.size(), dialect.longest_name));
    std::string name;
    for (size_t repeat = 1; name.empty() || !taken.insert(case_folded(name)).second; ++repeat) {
      const std::string suffix = repeat == 1 ? "" : concat('_', repeat);
      // Whole characters go, until the rest fits.
      for (name = utf8_of(stem) + suffix;
           encoder.encode(name, stored) && stored.size() > dialect.longest_name;
           name = utf8_of(stem) + suffix) {
        stem.pop_back();
      }
    }
    names.push_back(std::move(name));
  }
  return names;
}

}  // namespace legacy::dbf
