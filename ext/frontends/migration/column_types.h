#pragma once

#include "ext/frontends/migration/dialect.h"

namespace frontend {

// Gives each column the type that its file declares, or a wider one where a value needs that.
void choose_types(PlannedTable& table, const Dialect& dialect, Plan& plan);

// Gives the two ends of a relation one type, if that changes no value. True if either changed.
bool match_types(PlannedColumn& child, PlannedColumn& parent);

}  // namespace frontend
