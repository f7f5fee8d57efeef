#include "ext/extension/table/arguments.h"

#include <set>

#include "decoders/base/ascii.h"
#include "decoders/catalog/formats.h"

namespace legacy::ext {
namespace {

constexpr Option kFilename{"filename", Option::Kind::name, Option::Scope::table};

bool is_quote(char c) { return c == '\'' || c == '"'; }

// The word before the first `=`; empty if anything else stands there.
std::string_view key_in(std::string_view text) {
  const std::string_view key = trimmed(text.substr(0, text.find('=')));
  const auto in_word = [](char c) { return is_letter(c) || is_digit(c) || c == '_'; };
  return text.find('=') != std::string_view::npos && std::all_of(key.begin(), key.end(), in_word)
             ? key
             : "";
}

[[noreturn]] void fail_for_comma(std::string_view after) {
  fail(Fault::usage, "a comma is missing after ", after);
}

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
      if (is_space(text[at]) || (is_letter(text[at]) && !key_in(text.substr(at)).empty())) {
        fail_for_comma(key.empty() ? "a quoted argument" : concat("the value of ", key, '='));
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

// As in `deleted=yes encoding=cp850`.
void require_commas(const Argument& argument, const KnownOptions& known) {
  const std::string_view text = argument.is_quoted ? "" : std::string_view(argument.value);
  for (size_t at = 1; at < text.size(); ++at) {
    const std::string key = is_space(text[at - 1]) ? lowered(key_in(text.substr(at))) : "";
    if (option_named(known, key) != nullptr) {
      fail(Fault::usage, "a comma is missing before ", key, '=');
    }
  }
}

std::string lacks_value(const Option& option) {
  return concat(option.name, " needs a value, as in ", option.name,
                option.kind == Option::Kind::flag ? "=yes" : "=...");
}

// The arguments after the path may be one quoted text of options, as the functions take them.
bool is_option_text(const Argument& argument, const KnownOptions& known, bool may_be_a_name) {
  const std::string key = lowered(key_in(argument.value));
  return argument.key.empty() && argument.is_quoted && !key.empty() &&
         (!may_be_a_name || option_named(known, key) != nullptr);
}

}  // namespace

Argument parse_argument(std::string_view text) {
  const std::string_view key = key_in(text);
  const std::string_view value = trimmed(text.substr(key.empty() ? 0 : text.find('=') + 1));
  return {lowered(key), unquoted(value, key), !value.empty() && is_quote(value[0])};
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
  for (const Format* format : modules()) {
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

Options options_from(std::span<const Argument> arguments, const KnownOptions& known) try {
  Options options;
  std::set<std::string_view> seen;
  for (const Argument& argument : arguments) {
    require_commas(argument, known);
    const Option* option = option_named(known, argument.key);
    if (const Option* bare = option_named(known, lowered(argument.value));
        argument.key.empty() && bare != nullptr) {
      fail(Fault::usage, lacks_value(*bare));
    }
    if (option != nullptr && option->kind == Option::Kind::flag && argument.value.empty()) {
      fail(Fault::usage, lacks_value(*option));
    }
    if (option == nullptr) {
      const bool may_be_secret =
          argument.key.empty() &&
          (seen.contains("password") || lowered(argument.value).starts_with("password"));
      fail(Fault::option, "unknown option '",
           may_be_secret          ? "..."
           : argument.key.empty() ? argument.value
                                  : argument.key,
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
} catch (const Error& error) {
  throw error.as(Fault::option);
}

TableArguments parse_table_arguments(const Format& format, std::span<const char* const> texts) {
  KnownOptions known = options_of(format);
  known.insert(known.begin(), &kFilename);
  known.push_back(&kDatabaseFolder);
  std::vector<Argument> arguments;
  std::string doubt;
  for (size_t position = 0; position < texts.size(); ++position) {
    Argument argument = parse_argument(texts[position]);
    const bool names_table = argument.key.empty() && position == 1 && format.takes(kTable);
    if (position > 0 && is_option_text(argument, known, names_table)) {
      const std::vector<Argument> listed = parse_argument_list(argument.value);
      arguments.insert(arguments.end(), listed.begin(), listed.end());
      continue;
    }
    if (const Option* meant = option_named(known, lowered(argument.value));
        names_table && meant != nullptr) {
      doubt = concat("; the option ", lacks_value(*meant));
    }
    if (argument.key.empty() && (position == 0 || names_table)) {
      argument.key = (position == 0 ? kFilename : kTable).name;
    }
    arguments.push_back(std::move(argument));
  }
  TableArguments parsed{"", options_from(arguments, known), doubt};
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
