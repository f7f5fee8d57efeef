#pragma once

#include <memory>

#include "ext/frontends/rows/target.h"

namespace frontend {

// The screen shows so many rows at a time, to fit its columns to them.
inline constexpr size_t kRowsHeldBack = 1000;

std::unique_ptr<Sink> screen_sink();

}  // namespace frontend
