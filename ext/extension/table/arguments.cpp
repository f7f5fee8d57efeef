#include "ext/extension/table/arguments.h"

#include <set>

#include "decoders/base/ascii.h"
#include "decoders/catalog/formats.h"

namespace legacy::ext {
namespace {

constexpr Option kFilename{"filename", Option::Kind::name, Option::Scope::table};

bool is_quote(char c) { return c == '\'' || c == '"'; }

// An error names the key alone, if there is one, since the value may be a password.
std::string unquoted(std::string_view text, std::string_view key = {}) {
  text = trimmed(text);
  if (text.empty() || !is_quote(text[0])) {
    return std::string(text);
  }
  std::string value;
  for (size_t at = 1; at < text.size(); ++at) {
    // A quote ends the text, or is the first of a pair that stands for one.
    if (text[at] == text[0]) {
      if (++at == text.size()) {
        return value;
      }
      if (text[at] != text[0]) {
        break;
      }
    }
    value += text[at];
  }
  fail(Fault::usage, "the quotes in ", key.empty() ? std::string(text) : concat(key, '='),
       " do not match");
}

}  // namespace

Argument parse_argument(std::string_view text) {
  const size_t equals = text.find('=');
  const std::string_view key = trimmed(text.substr(0, equals));
  const auto in_word = [](char c) { return is_letter(c) || is_digit(c) || c == '_'; };
  if (equals == std::string_view::npos || key.empty() ||
      !std::all_of(key.begin(), key.end(), in_word)) {
    return {"", unquoted(text)};
  }
  return {lowered(key), unquoted(text.substr(equals + 1), key)};
}

std::vector<Argument> parse_argument_list(std::string_view text) {
  std::vector<Argument> arguments;
  char quote = 0;
  for (size_t at = 0, start = 0; at <= text.size(); ++at) {
    if (at == text.size() || (text[at] == ',' && quote == 0)) {
      if (const std::string_view item = trimmed(text.substr(start, at - start)); !item.empty()) {
        arguments.push_back(parse_argument(item));
      }
      start = at + 1;
    } else if (is_quote(text[at]) && (quote == 0 || quote == text[at])) {
      quote = quote == 0 ? text[at] : '\0';
    }
  }
  return arguments;
}

KnownOptions options_of(const Format& format) {
  KnownOptions known(std::begin(kCommonOptions), std::end(kCommonOptions));
  known.insert(known.end(), format.options.begin(), format.options.end());
  return known;
}

KnownOptions options_of_all_formats(Option::Scope scope) {
  KnownOptions known;
  for (const Format* format : formats()) {
    for (const Option* option : options_of(*format)) {
      if (option->scope <= scope && option_named(known, option->name) == nullptr) {
        known.push_back(option);
      }
    }
  }
  return known;
}

std::string names_of(const KnownOptions& known) {
  std::string list;
  for (const Option* option : known) {
    list += concat(list.empty() ? "" : ", ", option->name);
  }
  return list;
}

const Option* option_named(const KnownOptions& known, std::string_view name) {
  const auto found = std::find_if(known.begin(), known.end(),
                                  [&](const Option* option) { return option->name == name; });
  return found == known.end() ? nullptr : *found;
}

Options options_from(std::span<const Argument> arguments, const KnownOptions& known) {
  Options options;
  std::set<std::string_view> seen;
  for (const Argument& argument : arguments) {
    const Option* option = option_named(known, argument.key);
    if (option == nullptr) {
      fail(Fault::usage, "unknown option '", argument.key.empty() ? argument.value : argument.key,
           "'; the options are ", names_of(known));
    }
    if (!seen.insert(argument.key).second) {
      fail(Fault::usage, "the option '", argument.key, "' is repeated; the options are ",
           names_of(known));
    }
    options.set(*option, argument.value);
  }
  if (options.value(kColumns)) {
    if (options.value(kMode) == "ro") {
      fail(Fault::usage, "columns= creates a writable table, so it cannot go with mode=ro");
    }
    options.set(kMode, "rw");
  }
  if (options.writable() && options.salvage) {
    fail(Fault::usage,
         "salvage=yes is for reading; copy what it reads to a new table to repair a file");
  }
  return options;
}

TableArguments parse_table_arguments(const Format& format, std::span<const char* const> texts) {
  std::vector<Argument> arguments;
  for (const char* text : texts) {
    Argument& argument = arguments.emplace_back(parse_argument(text));
    if (argument.key.empty() && arguments.size() <= (format.takes(kTable) ? 2 : 1)) {
      argument.key = (arguments.size() == 1 ? kFilename : kTable).name;
    }
  }
  KnownOptions known = options_of(format);
  known.insert(known.begin(), &kFilename);
  known.push_back(&kDatabaseFolder);
  TableArguments parsed{"", options_from(arguments, known)};
  parsed.path = parsed.options.value(kFilename).value_or("");
  std::erase_if(parsed.options.given, [](const auto& given) { return given.first == &kFilename; });
  if (parsed.path.empty()) {
    fail(Fault::usage, "the file's path is missing, as in USING ", format.name, "('path/to/file')");
  }
  for (const auto& [option, value] : parsed.options.given) {
    if (option->scope == Option::Scope::new_file && !parsed.options.value(kColumns)) {
      fail(Fault::usage, option->name,
           "= goes with columns=, to create a file; an existing file shows its own");
    }
  }
  return parsed;
}

}  // namespace legacy::ext
