#pragma once

#include "decoders/contract/format.h"

namespace legacy::csv {
extern const Format kFormat;
}
