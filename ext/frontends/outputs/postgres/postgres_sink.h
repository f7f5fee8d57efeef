#pragma once

#include <memory>

#include "ext/frontends/rows/target.h"

namespace frontend {

// A script for psql.
std::unique_ptr<Sink> postgres_sink(const Target& target);

}  // namespace frontend
