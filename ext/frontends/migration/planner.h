#pragma once

#include <functional>

#include "ext/frontends/migration/dialect.h"
#include "ext/frontends/support/errors.h"

namespace frontend {

// Looks at the values of every table, and decides all. One that cannot be read or held is passed to
// `refuse`, and left out. The application must outlive the plan.
Plan make_plan(const Database& database, const Application& application,
               const std::vector<std::string>& all_names, const Dialect& dialect,
               const Wishes& wishes,
               const std::function<void(const AppTable&, const SourceError&)>& refuse);

// Whether the plan will need the application's columns, and what is declared about them.
bool needs_columns(const Dialect& dialect, const Wishes& wishes);
bool needs_structure(const Wishes& wishes);

}  // namespace frontend
