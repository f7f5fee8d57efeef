#include "decoders/formats/dbf/write/dialect.h"

#include <charconv>

#include "decoders/base/ascii.h"

namespace legacy::dbf {
namespace {

constexpr Dialect kWritableDialects[] = {
    {"dbase3", "CNDLM", 0x03, 0x83, MemoKind::dbt3, 10, 255},
    {"dbase4", "CNFDLMGB", 0x03, 0x8B, MemoKind::dbt4, 10, 255},
    {"foxpro", "CNFDLMG", 0x03, 0xF5, MemoKind::fpt, 10, 255},
    {"vfp", "CNFDLMGBI+TYVQW", 0x30, 0x30, MemoKind::fpt, 10, 255},
    {"dbase7", "CNFDLMGBI+O@", 0x04, 0x8C, MemoKind::dbt4, 31, 1024},
    {"dbfkit", "CDFLMNI+GBO@", 0x03, 0x03, MemoKind::dbt3, 11, 255, Style::dbfkit},
};

template <class... Parts>
[[noreturn]] void bad_columns(Parts... why) {
  fail(Fault::usage, why...);
}

// Words, quoted names and single punctuation marks.
class Tokens {
 public:
  explicit Tokens(std::string_view text) : rest_(trimmed(text)) {}

  bool at_end() const { return rest_.empty(); }
  std::string_view next() {
    size_t length = std::max<size_t>(rest_.find_first_of(" \t\r\n,()"), 1);
    const bool quoted = rest_.starts_with('"');
    if (quoted) {
      length = rest_.find('"', 1);
      if (length++ == std::string_view::npos) {
        bad_columns("a quote is not closed");
      }
    }
    const std::string_view token = rest_.substr(0, length);
    rest_ = trimmed(rest_.substr(token.size()));
    return quoted ? token.substr(1, length - 2) : token;
  }
  bool take(std::string_view wanted) {
    Tokens ahead = *this;
    const bool found = !at_end() && equal_ignoring_case(ahead.next(), wanted);
    rest_ = found ? ahead.rest_ : rest_;
    return found;
  }
  void require_end() {
    if (!at_end()) {
      bad_columns("a comma is missing before '", next(), "'");
    }
  }
  uint32_t number(const FieldSpec& field) {
    const std::string_view digits = next();
    uint32_t number = 0;
    if (!all_digits(digits) ||
        std::from_chars(digits.data(), digits.data() + digits.size(), number).ec != std::errc()) {
      bad_columns(field.name, " has '", digits, "' where a number belongs");
    }
    return number;
  }

 private:
  std::string_view rest_;
};

void settle_size(FieldSpec& field, const Dialect& dialect, bool given) {
  const uint32_t fixed = fixed_width(field.type, dialect);
  const bool numeric = field.type == 'N' || field.type == 'F';
  if (fixed != 0) {
    if (given && field.width != fixed) {
      bad_columns(field.name, ": type ", field.type, " is always ", fixed, " bytes wide");
    }
    field.width = fixed;
    field.decimals = field.type == 'Y' ? 4 : field.decimals;
  } else if (const uint32_t widest = numeric ? kWidestNumber : kWidestText;
             field.width < 1 || field.width > widest) {
    bad_columns(field.name, " needs a width from 1 to ", widest, ", as in ", field.type, "(10)");
  }
  const bool shows_decimals =
      field.width == 8 && (field.type == 'B' || field.type == 'O' || field.type == 'Y');
  const uint32_t most = numeric ? std::max(field.width, 2U) - 2 : shows_decimals ? 18 : 0;
  if (field.decimals > most) {
    bad_columns(field.name, " can have at most ", most, " decimals");
  }
}

FieldSpec parse_field(std::string name, Tokens& tokens, const Dialect& dialect) {
  FieldSpec field{std::move(name)};
  const std::string type = uppered(tokens.next());
  if (type.size() != 1 || dialects_with(type[0]).empty()) {
    bad_columns("'", field.name, "' needs a type after it, one of ", dialect.types, " in ",
                dialect.name, ", as in 'NAME C(40), BORN D'");
  }
  field.type = type[0];
  if (!dialect.has(field.type)) {
    bad_columns(field.name, ": ", dialect.name, " has no type ", type,
                "; for a new table, use dialect=", dialects_with(field.type));
  }
  const bool sized = tokens.take("(");
  if (sized) {
    field.width = tokens.number(field);
    field.decimals = tokens.take(",") ? tokens.number(field) : 0;
    if (!tokens.take(")")) {
      bad_columns(field.name, " lacks a closing bracket");
    }
  }
  settle_size(field, dialect, sized);
  const bool negated = tokens.take("NOT");
  const bool stated = tokens.take("NULL");
  if ((negated || stated) && !(stated && dialect.is_visual_foxpro())) {
    bad_columns(field.name, ": NULL and NOT NULL need dialect=vfp");
  }
  field.nullable = dialect.is_visual_foxpro() && !negated && field.type != '+';
  field.states_nullable = stated;
  return field;
}

}  // namespace

const Dialect& dialect_to_write(const Options& options) {
  return dialect_named(options.value(kDialect).value_or("dbase3"));
}

const Dialect& dialect_named(std::string_view name) {
  for (const Dialect& dialect : kWritableDialects) {
    if (equal_ignoring_case(name, dialect.name)) {
      return dialect;
    }
  }
  fail(Fault::usage, "unknown dialect '", name, "'; use ", dialects_with('C'));
}

std::string dialects_with(char type) {
  std::string names;
  for (const Dialect& dialect : kWritableDialects) {
    if (dialect.has(type)) {
      names += concat(names.empty() ? "" : " or ", dialect.name);
    }
  }
  return names;
}

uint32_t fixed_width(char type, const Dialect& dialect) {
  switch (type) {
    case 'L':
      return 1;
    case 'I':
    case '+':
      return 4;
    case 'D':
    case 'O':
    case '@':
    case 'T':
    case 'Y':
      return 8;
    case 'B':
      return dialect.is_visual_foxpro() ? 8 : 10;
    case 'M':
    case 'G':
    case 'W':
      return dialect.is_visual_foxpro() ? 4 : 10;
    default:
      return 0;
  }
}

std::vector<FieldSpec> parse_columns(std::string_view text, const Dialect& dialect) {
  return naming("columns=", [&] {
    Tokens tokens(text);
    std::vector<FieldSpec> fields;
    do {
      fields.push_back(parse_field(std::string(tokens.next()), tokens, dialect));
    } while (tokens.take(","));
    tokens.require_end();
    return fields;
  });
}

FieldSpec parse_type(std::string name, std::string_view text, const Dialect& dialect) {
  Tokens tokens(text);
  FieldSpec field = parse_field(std::move(name), tokens, dialect);
  tokens.require_end();
  return field;
}

}  // namespace legacy::dbf
