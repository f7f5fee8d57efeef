#pragma once

#include <optional>
#include <string>

#include "ext/extension/host/host.h"

namespace legacy::ext {

struct Load {
  bool read_only = false;
  std::string version = LEGACY_VERSION;
};

// What any copy of this library has registered on the connection, as far as SQL shows it.
std::optional<Load> find_earlier_load(sqlite3* db);

// Throws unless the earlier load already gives what is wanted.
void require_same_load(const Load& earlier, const Load& wanted);

}  // namespace legacy::ext
