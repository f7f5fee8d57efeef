#include "ext/extension/table/arguments.h"

#include <charconv>
#include <set>

#include "decoders/base/ascii.h"

namespace legacy::ext {
namespace {

constexpr std::pair<std::string_view, bool Options::*> kSwitches[] = {
    {"deleted", &Options::deleted},       {"salvage", &Options::salvage},
    {"strict", &Options::strict},         {"mmap", &Options::mmap},
    {"long_names", &Options::long_names}, {"detach_index", &Options::detach_index},
};

constexpr std::pair<std::string_view, std::string Options::*> kTexts[] = {
    {"memo", &Options::memo},
    {"container", &Options::container},
    {"columns", &Options::columns},
    {"dialect", &Options::dialect}};

bool is_quote(char c) { return c == '\'' || c == '"'; }

std::string unquoted(std::string_view text) {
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
  fail(Fault::usage, "the quotes in ", text, " do not match");
}

[[noreturn]] void bad_value(const Argument& argument, std::string_view expected) {
  fail(Fault::usage, argument.key, "= must be ", expected, ", not '", argument.value, '\'');
}

bool choice(const Argument& argument, std::string_view yes, std::string_view no,
            std::string_view expected) {
  const std::string word = lowered(argument.value);
  if (!lists_word(yes, word) && !lists_word(no, word)) {
    bad_value(argument, expected);
  }
  return lists_word(yes, word);
}

uint64_t byte_count(const Argument& argument) {
  const std::string text = lowered(argument.value);
  uint64_t count = 0;
  const auto [end, failure] = std::from_chars(text.data(), text.data() + text.size(), count);
  const std::string_view unit = trimmed(end);
  const int shift = lists_word("k kb", unit)   ? 10
                    : lists_word("m mb", unit) ? 20
                    : lists_word("g gb", unit) ? 30
                                               : 0;
  if (failure != std::errc() || (shift == 0 && !unit.empty()) || count > UINT64_MAX >> shift) {
    bad_value(argument, "a size such as 0, 500000 or '64MB'");
  }
  return count << shift;
}

void apply(const Argument& argument, Options& options) {
  const std::string& key = argument.key;
  for (const auto& [name, field] : kSwitches) {
    if (name == key) {
      options.*field = choice(argument, "yes true on 1", "no false off 0", "yes or no");
    }
  }
  for (const auto& [name, field] : kTexts) {
    if (name == key && (options.*field = argument.value).empty()) {
      fail(Fault::usage, key, "= needs a value");
    }
  }
  if (key == "encoding") {
    options.encoding = Encoding::named(argument.value);
    if (options.encoding == nullptr) {
      fail(Fault::usage, "unknown encoding '", argument.value,
           "'; use a name such as utf-8, windows-1251, cp866, iso-8859-2, koi8-r, gbk, big5 or "
           "shift_jis");
    }
  } else if (key == "numbers") {
    options.numbers_as_text = choice(argument, "text", "numeric", "text or numeric");
  } else if (key == "mode") {
    options.writable = choice(argument, "rw", "ro", "rw or ro");
  } else if (key == "index_limit") {
    options.index_limit = byte_count(argument);
  } else if (key == "table") {
    options.table = argument.value;
  } else if (key == "view") {
    options.view = argument.value;
  }
}

std::string with_commas(std::string_view words) {
  std::string list;
  for (const char c : trimmed(words)) {
    list += c == ' ' ? ", " : std::string(1, c);
  }
  return list;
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
  return {lowered(key), unquoted(text.substr(equals + 1))};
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

Options options_from(std::span<const Argument> arguments, std::string_view known) {
  Options options;
  std::set<std::string_view> seen;
  for (const Argument& argument : arguments) {
    if (!lists_word(known, argument.key)) {
      fail(Fault::usage, "unknown option '", argument.key.empty() ? argument.value : argument.key,
           "'; the options are ", with_commas(known));
    }
    if (!seen.insert(argument.key).second) {
      fail(Fault::usage, "the option '", argument.key, "' is repeated; the options are ",
           with_commas(known));
    }
    apply(argument, options);
  }
  if (!options.columns.empty() && seen.contains("mode") && !options.writable) {
    fail(Fault::usage, "columns= creates a writable table, so it cannot go with mode=ro");
  }
  options.writable = options.writable || !options.columns.empty();
  if (options.writable && options.salvage) {
    fail(Fault::usage,
         "salvage=yes is for reading; copy what it reads to a new table to repair a file");
  }
  return options;
}

TableArguments parse_table_arguments(const Format& format, std::span<const char* const> texts) {
  std::vector<Argument> arguments;
  std::string path;
  for (const char* text : texts) {
    Argument& argument = arguments.emplace_back(parse_argument(text));
    if (argument.key.empty() && arguments.size() <= (lists_word(format.options, "table") ? 2 : 1)) {
      argument.key = arguments.size() == 1 ? "filename" : "table";
    }
    path = argument.key == "filename" ? argument.value : path;
  }
  TableArguments parsed{
      path, options_from(arguments, concat("filename ", kCommonOptions, ' ', format.options))};
  if (path.empty()) {
    fail(Fault::usage, "the file's path is missing, as in USING ", format.name, "('path/to/file')");
  }
  if (!parsed.options.dialect.empty() && parsed.options.columns.empty()) {
    fail(Fault::usage,
         "dialect= goes with columns=, to create a file; an existing file shows its own");
  }
  return parsed;
}

}  // namespace legacy::ext
