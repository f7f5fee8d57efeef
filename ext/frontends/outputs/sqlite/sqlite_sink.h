#pragma once

#include <memory>

#include "ext/frontends/rows/target.h"

namespace frontend {

std::unique_ptr<Sink> sqlite_sink(const Target& target);
// A journal that stayed would be played into the new database.
void require_no_journal(const std::filesystem::path& database);

}  // namespace frontend
