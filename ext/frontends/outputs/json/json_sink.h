#pragma once

#include <memory>

#include "ext/frontends/rows/target.h"

namespace frontend {

// To standard output.
std::unique_ptr<Sink> json_sink();

}  // namespace frontend
