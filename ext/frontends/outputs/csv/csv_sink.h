#pragma once

#include <memory>

#include "ext/frontends/outputs/target.h"

namespace frontend {

std::unique_ptr<Sink> csv_sink(const Target& target);

}  // namespace frontend
