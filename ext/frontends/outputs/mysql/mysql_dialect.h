#pragma once

#include "ext/frontends/migration/dialect.h"

namespace frontend {

// For MySQL 8 and MariaDB alike.
const Dialect& mysql_dialect();

void append_mysql_text(std::string_view text, std::string& out);

}  // namespace frontend
