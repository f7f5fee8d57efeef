#pragma once

#include "decoders/common/format.h"

namespace legacy::palmdb {
extern const Format kFormat;
}
