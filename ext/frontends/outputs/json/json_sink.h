#pragma once

#include <memory>

#include "ext/frontends/outputs/target.h"

namespace frontend {

// To standard output.
std::unique_ptr<Sink> json_sink();

}  // namespace frontend
