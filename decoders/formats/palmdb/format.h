#pragma once

#include "decoders/contract/format.h"

namespace legacy::palmdb {
extern const Format kFormat;
}
