#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "decoders/contract/format.h"

// The one option parser, for CREATE VIRTUAL TABLE and for the functions' `options` text.
namespace legacy::ext {

// What every module takes, between spaces.
inline constexpr std::string_view kCommonOptions = "encoding salvage strict mmap index_limit";

struct Argument {
  std::string key;  // in lower case; empty for a bare value
  std::string value;
};

// `key=value` or a bare value, in single, double or no quotes.
Argument parse_argument(std::string_view text);
// Arguments between commas.
std::vector<Argument> parse_argument_list(std::string_view text);

// Refuses a key that `known` does not list or that repeats. Known keys that are no field of
// Options are left for the caller.
Options options_from(std::span<const Argument> arguments, std::string_view known);

struct TableArguments {
  std::string path;
  Options options;
};

TableArguments parse_table_arguments(const Format& format, std::span<const char* const> texts);

}  // namespace legacy::ext
