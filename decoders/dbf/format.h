#pragma once

#include "decoders/common/format.h"

namespace legacy::dbf {
extern const Format kFormat;
}
