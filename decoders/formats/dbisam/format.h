#pragma once

#include "decoders/contract/format.h"

namespace legacy::dbisam {
extern const Format kFormat;
}
