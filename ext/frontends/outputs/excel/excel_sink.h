#pragma once

#include <memory>

#include "ext/frontends/outputs/target.h"

namespace frontend {

std::unique_ptr<Sink> excel_sink(const Target& target);

}  // namespace frontend
