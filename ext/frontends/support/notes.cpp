#include "ext/frontends/support/notes.h"

#include "ext/frontends/support/system.h"
#include "ext/frontends/support/text.h"

namespace frontend {
namespace {

std::string flag_for(const std::string& remedy) {
  return remedy == "decimal="      ? "--decimal . or --decimal ,"
         : remedy == "date_order=" ? "--date-order dmy or mdy"
                                   : "-o " + remedy + (remedy.ends_with('=') ? "..." : "");
}

}  // namespace

int Notes::show() const {
  size_t errors = 0;
  size_t warnings = 0;
  for (const auto& [kind, table, message, flags, cause] : notes_) {
    std::string line = kind == Note::Kind::error     ? "error: "
                       : kind == Note::Kind::warning ? "warning: "
                                                     : "";
    line.append(table)
        .append(table.empty() ? "" : ": ")
        .append(message)
        .append(cause.remedy.empty() ? "" : " (" + flag_for(cause.remedy) + ')');
    write_to_terminal(stderr,
                      harmless(line.append(flags.empty() ? "" : "; ").append(flags)) + '\n');
    errors += kind == Note::Kind::error ? 1 : 0;
    warnings += kind == Note::Kind::warning ? 1 : 0;
  }
  if (!summary_.empty() && is_terminal(stderr)) {
    write_to_terminal(stderr, harmless(summary_) +
                                  (warnings > 0 ? "; " + counted(warnings, "warning") : "") +
                                  (errors > 0 ? "; " + counted(errors, "error") : "") + ".\n");
  }
  return has_failed_ ? error_status_ : has_found_ ? 1 : 0;
}

}  // namespace frontend
