#pragma once

#include <span>
#include <string>
#include <vector>

#include "decoders/base/error.h"

namespace legacy {

// One of the changes that legacy_alter makes to a table's layout.
struct Alteration {
  enum class Kind : uint8_t { add, drop, rename, retype, drop_index, drop_table };

  Kind kind = Kind::add;
  std::string name;
  std::string argument;  // the new name, or the type in the format's own words
};

// Throws Fault::usage for anything that is no such list.
std::vector<Alteration> parse_alterations(std::string_view text);

// For other lists of columns. A name is a word, or anything in double quotes; it is taken off the
// front.
std::string take_name(std::string_view& text);
// At the commas outside quotes and brackets.
std::vector<std::string_view> split_list(std::string_view text);

// By its name, in any letter case if none has just that. Throws if there is none.
size_t place_of_column(std::span<const std::string> names, std::string_view name);
// Throws if a column but that at `own_place` has the name.
void require_new_name(std::span<const std::string> names, std::string_view name, size_t own_place);

}  // namespace legacy
