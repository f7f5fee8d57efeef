#pragma once

#include "decoders/contract/format.h"

namespace legacy::paradox {

extern const Format kFormat;

}  // namespace legacy::paradox
