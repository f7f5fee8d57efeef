#pragma once

#include <memory>

#include "ext/frontends/rows/target.h"

namespace frontend {

std::unique_ptr<Sink> fdb_sink(const Target& target);

}  // namespace frontend
