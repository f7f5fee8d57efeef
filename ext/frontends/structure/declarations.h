#pragma once

#include <string>
#include <vector>

#include "ext/frontends/structure/application.h"

// What the user declares where the files do not. Both throw WrongCall.
namespace frontend {

// Each as TABLE=COLUMNS. It becomes the primary key, and one that the files declare a unique key.
void declare_keys(const std::vector<std::string>& keys, Application& application);
// Each as CHILD.COLUMNS=PARENT.COLUMNS.
void declare_relations(const std::vector<std::string>& relations, Application& application);

}  // namespace frontend
