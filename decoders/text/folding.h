#pragma once

#include <string>
#include <string_view>

namespace legacy {

// For searching: in lower case and without accents, however they were composed. Marks that make
// another letter, as in Japanese or Hindi, stay and are composed. Invalid UTF-8 becomes U+FFFD.
std::string search_form(std::string_view text);

}  // namespace legacy
