#pragma once

#include "ext/frontends/migration/dialect.h"

namespace frontend {

// Holds each thing that is declared against the rows, and plans the strongest form of it that will
// load. The types must be settled.
void plan_constraints(const Database& database, const Application& application,
                      const Dialect& dialect, Plan& plan);

// Null if the parent is not to be written.
PlannedTable* planned_parent(const Application& application, const Relation& relation, Plan& plan);

}  // namespace frontend
