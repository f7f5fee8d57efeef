#include "ext/frontends/command/views.h"

#include "ext/frontends/support/errors.h"
#include "ext/frontends/support/text.h"

namespace frontend {
namespace {

bool is_readable(const Database& database, const std::string& view) {
  try {
    const Query query(database, "SELECT * FROM " + view);
    return true;
  } catch (const SourceError&) {
    return false;
  }
}

}  // namespace

void move_new_view_to_temp(Database& database, const char* sql) {
  // SQLite stores these words, and then the statement as typed from the view's name on.
  constexpr size_t kStoredStart = std::string_view("CREATE VIEW ").size();
  const std::string typed = sql != nullptr ? sql : "";
  if (lower_ascii(typed).find("view") == std::string::npos) {
    return;
  }
  std::string view;
  std::string definition;
  if (Query newest(
          database,
          "SELECT name, sql FROM main.sqlite_master WHERE type = 'view' ORDER BY rowid DESC");
      newest.step()) {
    view = "main." + enclosed(newest.text(0), '"');
    definition = newest.text(1).substr(kStoredStart);
  }
  const size_t start = view.empty() ? std::string::npos : typed.find(definition);
  if (start != std::string::npos && !is_readable(database, view)) {
    const bool may_exist = lower_ascii(typed.substr(0, start)).find("exists") != std::string::npos;
    database.run("DROP VIEW " + view + "; CREATE TEMP VIEW " + (may_exist ? "IF NOT EXISTS " : "") +
                 definition);
  }
}

void warn_of_hidden_names(const Database& database, Notes& notes) {
  for (Query hidden(database,
                    "SELECT name FROM main.sqlite_master WHERE type IN ('table', 'view') AND "
                    "lower(name) IN (SELECT lower(name) FROM temp.sqlite_master)");
       hidden.step();) {
    notes.warn(hidden.text(0),
               "the name was taken, so what the SQL created is main." + hidden.text(0));
  }
}

}  // namespace frontend
