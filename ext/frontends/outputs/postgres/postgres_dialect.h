#pragma once

#include "ext/frontends/migration/dialect.h"

namespace frontend {

const Dialect& postgres_dialect();

}  // namespace frontend
