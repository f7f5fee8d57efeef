#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "decoders/contract/format.h"

// The one option parser, for CREATE VIRTUAL TABLE and for the functions' `options` text.
namespace legacy::ext {

using KnownOptions = std::vector<const Option*>;

// Where the database that stores a table was when its paths were given.
inline constexpr Option kDatabaseFolder{"database_folder", Option::Kind::text,
                                        Option::Scope::table};

struct Argument {
  std::string key;  // in lower case; empty for a bare value
  std::string value;
  bool is_quoted = false;
};

// `key=value` or a bare value, in single, double or no quotes.
Argument parse_argument(std::string_view text);
// Arguments between commas.
std::vector<Argument> parse_argument_list(std::string_view text);

// Those of one module.
KnownOptions options_of(const Format& format);
// Those of any module that can apply to a whole folder or, if `scope` says so, to one file.
KnownOptions options_of_all_formats(Option::Scope scope);

// Refuses a key that `known` does not list or that repeats.
Options options_from(std::span<const Argument> arguments, const KnownOptions& known);

// As in "encoding, salvage".
std::string names_of(const KnownOptions& known);
// Null if there is none.
const Option* option_named(const KnownOptions& known, std::string_view name);

struct TableArguments {
  std::string path;
  Options options;
  std::string doubt;  // for the end of the message, if the table does not open
};

TableArguments parse_table_arguments(const Format& format, std::span<const char* const> texts);

}  // namespace legacy::ext
