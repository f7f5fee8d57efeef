#pragma once

#include <memory>

#include "ext/frontends/rows/target.h"

namespace frontend {

// A script for mysql or mariadb.
std::unique_ptr<Sink> mysql_sink(const Target& target);

}  // namespace frontend
