#pragma once

#include "ext/frontends/migration/dialect.h"
#include "ext/frontends/support/text.h"

namespace frontend {

const Dialect& sqlite_dialect();

// All that makes the table with its keys and relations, and what follows once it has its rows.
// `names` are those that are taken in the database.
std::string sqlite_creation_of(const PlannedTable& table, const Plan& plan);
std::string sqlite_completion_of(const PlannedTable& table, const Plan& plan, DistinctNames& names);

}  // namespace frontend
