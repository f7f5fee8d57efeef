#pragma once

#include <string>
#include <string_view>

namespace legacy {

// For searching: in lower case and without accents, however they were composed. Marks that make
// another letter, as in Japanese or Hindi, stay and are composed. Invalid UTF-8 becomes U+FFFD.
std::string search_form(std::string_view text);

// With each accent joined to its letter, as keyboards type them; macOS takes them apart in file
// names. Invalid UTF-8 becomes U+FFFD.
std::string composed_form(std::string_view text);

}  // namespace legacy
