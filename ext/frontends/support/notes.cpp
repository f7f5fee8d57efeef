#include "ext/frontends/support/notes.h"

#include "ext/frontends/support/system.h"
#include "ext/frontends/support/text.h"

namespace frontend {

int Notes::show() const {
  size_t errors = 0;
  for (const auto& [is_error, table, message, flags] : notes_) {
    std::string line = is_error ? "error: " : "warning: ";
    line.append(table).append(table.empty() ? "" : ": ").append(message);
    write_to_terminal(stderr,
                      harmless(line.append(flags.empty() ? "" : "; ").append(flags)) + '\n');
    errors += is_error ? 1 : 0;
  }
  if (!summary_.empty() && is_terminal(stderr)) {
    const size_t warnings = notes_.size() - errors;
    write_to_terminal(stderr, harmless(summary_) +
                                  (warnings > 0 ? "; " + counted(warnings, "warning") : "") +
                                  (errors > 0 ? "; " + counted(errors, "error") : "") + ".\n");
  }
  return has_failed_ ? 1 : 0;
}

}  // namespace frontend
