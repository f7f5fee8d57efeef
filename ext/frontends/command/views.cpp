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

void warn_of_quoted_words(const Database& database, std::string_view sql, Notes& notes) {
  const auto failure_if = [&](int allows_words) -> std::string {
    sqlite3_db_config(database.get(), SQLITE_DBCONFIG_DQS_DML, allows_words, nullptr);
    try {
      const Query query(database, sql);
      return "";
    } catch (const SourceError& error) {
      return error.what();
    }
  };
  int allows_words = 0;
  sqlite3_db_config(database.get(), SQLITE_DBCONFIG_DQS_DML, -1, &allows_words);
  // A PRAGMA may act when it is prepared.
  if (allows_words == 0 || sql.find('"') == std::string_view::npos ||
      lower_ascii(sql.substr(0, sql.find('"'))).find("pragma ") != std::string::npos) {
    return;
  }
  const std::string strictly = failure_if(0);
  if (failure_if(1).empty() && !strictly.empty()) {
    notes.warn("", strictly + ", so that word is taken for text; text goes in single quotes");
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
