#pragma once

#include "decoders/common/format.h"

namespace legacy::dbisam {
extern const Format kFormat;
}
