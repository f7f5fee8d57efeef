#pragma once

#include <memory>

#include "ext/frontends/rows/target.h"

namespace frontend {

// An array of objects, to standard output.
std::unique_ptr<Sink> json_sink();
// An object on each line. Digits become numbers, and truth values true and false.
std::unique_ptr<Sink> json_lines_sink(const Target& target);

}  // namespace frontend
