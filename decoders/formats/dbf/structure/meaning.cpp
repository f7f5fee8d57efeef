#include "decoders/formats/dbf/structure/meaning.h"

#include "decoders/base/ascii.h"
#include "decoders/formats/dbf/read/field_forms.h"
#include "decoders/text/utf8.h"

namespace legacy::dbf {
namespace {

constexpr int kDeepestKey = 16;

// Splits at `mark`, outside brackets and quotes. None if those do not match.
std::vector<std::string_view> split_outside(std::string_view text, char mark) {
  std::vector<std::string_view> pieces;
  size_t start = 0;
  int depth = 0;
  for (size_t at = 0; at < text.size() && depth >= 0; ++at) {
    if (is_one_of(text[at], "\"'[:")) {
      at = text.find(text[at] == '[' ? ']' : text[at], at + 1);
      if (at == std::string_view::npos) {
        return {};
      }
    } else if (text[at] == mark && depth == 0) {
      pieces.push_back(trimmed(text.substr(start, at - start)));
      start = at + 1;
    } else {
      depth += (text[at] == '(' ? 1 : 0) - (text[at] == ')' ? 1 : 0);
    }
  }
  pieces.push_back(trimmed(text.substr(start)));
  return depth == 0 ? pieces : std::vector<std::string_view>();
}

// Text that is one call, or just in brackets.
struct WrittenCall {
  explicit WrittenCall(std::string_view text) {
    const size_t open = text.find('(');
    const std::string_view head = trimmed(text.substr(0, open));
    if (open != std::string_view::npos && text.ends_with(')') &&
        std::all_of(head.begin(), head.end(), is_in_word)) {
      name = lowered(head);
      arguments = split_outside(text.substr(open + 1, text.size() - open - 2), ',');
    }
  }

  // A name may be cut to four letters.
  bool is(std::initializer_list<std::string_view> names) const {
    return !arguments.empty() && std::any_of(names.begin(), names.end(), [this](auto each) {
      return each == name || (name.size() >= 4 && each.starts_with(name));
    });
  }

  std::string name;
  std::vector<std::string_view> arguments;  // none if it is no call
};

std::optional<std::string_view> quoted_text_in(std::string_view text) {
  const bool is_quoted = text.size() >= 2 && is_one_of(text[0], "\"'[") &&
                         text.find(text[0] == '[' ? ']' : text[0], 1) == text.size() - 1;
  return is_quoted ? std::optional(text.substr(1, text.size() - 2)) : std::nullopt;
}

std::string squeezed(std::string_view text) { return lowered(replace_all(text, ' ', "")); }

bool keeps_all_live_rows(std::string_view filter) {
  std::string rest = squeezed(filter);
  std::erase_if(rest, [](char c) { return c == '(' || c == ')'; });
  for (const std::string_view call : {"deleted", "delete", "delet", "dele"}) {
    if (const size_t at = rest.find(call); at != std::string::npos) {
      return lists_word("!* .not.* not* *=.f. *==.f. *<>.t. *#.t. *!=.t.",
                        rest.replace(at, call.size(), "*"));
    }
  }
  return rest.empty();
}

bool holds_text(const Field& field) {
  return field.form == Form::text || field.form == Form::varchar;
}

// As in {^2001-02-03}, the one form that means the same in every country.
std::optional<Date> date_constant_in(std::string_view text) {
  if (text.size() != 13 || !text.starts_with("{^") || !text.ends_with('}')) {
    return std::nullopt;
  }
  const auto millis = moment_in(replace_all(text.substr(2, 10), '/', "-"), ColumnKind::date);
  return millis ? std::optional(date_of(kDayOfUnixEpoch + *millis / kMillisPerDay)) : std::nullopt;
}

Value constant_for(std::string_view text, const Field& field, ValueBuilder& values) {
  const ColumnKind kind = column_kind_of(field);
  if (const auto quoted = quoted_text_in(text); quoted && kind == ColumnKind::text) {
    return Value::of_text(field.form == Form::text ? trimmed_right(*quoted, " ") : *quoted);
  }
  if (const std::string word = lowered(text);
      kind == ColumnKind::boolean && lists_word(".t. .y. .f. .n.", word)) {
    return Value::of_integer(is_one_of(word[1], "ty") ? 1 : 0);
  }
  if (const auto date = date_constant_in(text);
      date && (kind == ColumnKind::date || kind == ColumnKind::timestamp)) {
    return kind == ColumnKind::date ? values.date(*date) : values.timestamp(day_of(*date), 0);
  }
  text.remove_prefix(text.starts_with('$') ? 1 : 0);
  const std::optional<Decimal> digits = is_numeric(kind) ? digits_in(text) : std::nullopt;
  if (!digits) {
    return {};
  }
  if (kind == ColumnKind::real) {
    return Value::of_real(real_of(*digits));
  }
  const auto rounded =
      fixed_text(*digits, field.form == Form::currency ? 4 : static_cast<int>(field.decimals));
  return !rounded ? Value()
         : field.form == Form::integer && field.decimals == 0
             ? number_of(parse_decimal(*rounded).value())
             : values.decimal(ByteView(*rounded), kind == ColumnKind::decimal);
}

}  // namespace

struct KeyMeanings::Parts {
  std::vector<size_t> columns;
  bool has_folded_text = false;
  bool has_other_text = false;
};

KeyMeanings::KeyMeanings(const Header& header, const Encoding& encoding,
                         const std::vector<std::string>& long_names)
    : header_(header) {
  for (size_t position = 0; position < long_names.size(); ++position) {
    positions_.emplace(case_folded(long_names[position]), position);
  }
  for (size_t position = 0; const Field& field : header.fields) {
    positions_.emplace(case_folded(name_to_utf8(ByteView(field.stored_name), encoding)),
                       position++);
  }
}

std::optional<size_t> KeyMeanings::field_named(std::string_view text) const {
  constexpr size_t kShortName = 10;
  const auto is_word = [](std::string_view word) {
    return !word.empty() && std::all_of(word.begin(), word.end(), is_in_word);
  };
  for (const std::string_view mark : {"->", "->", "."}) {
    if (const size_t end = text.find(mark);
        end != std::string_view::npos && is_word(trimmed(text.substr(0, end)))) {
      text = trimmed(text.substr(end + mark.size()));
    }
  }
  if (text.size() > 2 && text.starts_with(':') && text.ends_with(':')) {
    text = text.substr(1, text.size() - 2);
  }
  auto found = positions_.find(case_folded(text));
  if (found == positions_.end() && is_word(text) && header_.backlink.empty() &&
      header_.layout != Layout::level7) {
    found = positions_.find(case_folded(text.substr(0, kShortName)));
  }
  return found != positions_.end() ? std::optional(found->second) : std::nullopt;
}

bool KeyMeanings::add_sum(std::string_view text, bool is_folded, Parts& parts, int depth) const {
  const std::vector<std::string_view> terms = split_outside(text, '+');
  return depth < kDeepestKey && !terms.empty() &&
         std::all_of(terms.begin(), terms.end(), [&](std::string_view term) {
           return add_term(term, is_folded, parts, depth + 1);
         });
}

// False unless it is text that is made of whole fields.
bool KeyMeanings::add_term(std::string_view text, bool is_folded, Parts& parts, int depth) const {
  if (const std::optional<size_t> position = field_named(text)) {
    parts.columns.push_back(*position);
    (is_folded ? parts.has_folded_text : parts.has_other_text) = true;
    return holds_text(header_.fields[*position]);
  }
  const WrittenCall call(text);
  if (call.is({"", "upper", "lower", "trim", "rtrim", "ltrim", "alltrim", "padr", "padl"})) {
    if (const auto position = field_named(call.arguments[0]);
        position && call.is({"padr", "padl"}) && !holds_text(header_.fields[*position])) {
      parts.columns.push_back(*position);
      return true;
    }
    return add_sum(call.arguments[0], is_folded || call.is({"upper", "lower"}), parts, depth);
  }
  if (call.is({"str", "strzero", "dtos", "dtoc", "ttoc", "bintoc"})) {
    const std::optional<size_t> position = field_named(call.arguments[0]);
    parts.columns.push_back(position.value_or(0));
    return position.has_value();
  }
  return quoted_text_in(text).has_value();
}

void KeyMeanings::explain(DeclaredIndex& index) const {
  index.is_partial = !keeps_all_live_rows(index.filter);
  std::string_view key = trimmed(index.expression);
  if (const WrittenCall call(key); call.is({""})) {
    key = call.arguments[0];
  }
  Parts parts;
  if (const std::optional<size_t> position = field_named(key)) {
    index.columns = {*position};
  } else if (add_sum(key, false, parts, 0)) {
    index.columns = parts.columns;
    index.ignores_case = index.ignores_case || (parts.has_folded_text && !parts.has_other_text);
  } else {
    index.ignores_case = index.ignores_case || WrittenCall(key).is({"upper", "lower"});
  }
}

void explain_default(std::string_view expression, const Field& field, const DbfTable& table,
                     DeclaredColumn& column) {
  std::string_view text = trimmed(expression);
  if (const WrittenCall call(text); call.is({""}) && call.arguments.size() == 1) {
    text = call.arguments[0];
  }
  ValueBuilder values(table.encoding(), table.options());
  column.default_value = OwnedValue(constant_for(text, field, values));
  const ColumnKind kind = column_kind_of(field);
  if (const std::string call = squeezed(text);
      lists_word("date() datetime()", call) &&
      (kind == ColumnKind::date || kind == ColumnKind::timestamp)) {
    column.default_clock = name_of(call == "date()" ? ColumnKind::date : kind);
  }
}

}  // namespace legacy::dbf
