#pragma once

#include <memory>

#include "ext/frontends/rows/target.h"

namespace frontend {

// The calendar of RFC 5545, from Date Book, Calendar and To Do.
std::unique_ptr<Sink> ical_sink(const Target& target);

}  // namespace frontend
