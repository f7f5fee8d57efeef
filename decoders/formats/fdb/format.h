#pragma once

#include "decoders/contract/format.h"

namespace legacy::fdb {
extern const Format kFormat;
}
