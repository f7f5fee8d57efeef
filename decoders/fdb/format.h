#pragma once

#include "decoders/common/format.h"

namespace legacy::fdb {
extern const Format kFormat;
}
