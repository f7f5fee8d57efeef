#pragma once

#include <string>

#include "decoders/base/value.h"

namespace legacy::ext {

// NULL, a finite number, or text.
std::string json_of(Value value);

}  // namespace legacy::ext
