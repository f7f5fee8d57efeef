#pragma once

#include "decoders/contract/format.h"

namespace legacy::dbf {
extern const Format kFormat;
}
