#include "ext/frontends/command/commands.h"
#include "ext/frontends/support/system.h"
#include "ext/frontends/support/text.h"

namespace frontend {
namespace {

struct Origin {
  std::string schema;
  std::string table;
};

// False if the path is no SQLite database.
bool attach_sqlite(Database& database, const std::string& path, const std::string& schema,
                   std::vector<Origin>& origins) {
  if (std::error_code ignored; !std::filesystem::is_regular_file(path_of(path), ignored)) {
    return false;
  }
  try {
    Query(database, "ATTACH ? AS " + schema, {text_of(std::filesystem::absolute(path_of(path)))})
        .step();
  } catch (const SourceError&) {
    if (sqlite3_errcode(database.get()) == SQLITE_NOTADB) {
      return false;
    }
    throw;
  }
  for (Query tables(
           database,
           "SELECT name FROM " + schema +
               R"(.sqlite_master WHERE type = 'table' AND name NOT LIKE 'sqlite\_%' ESCAPE '\')");
       tables.step();) {
    origins.push_back({schema, tables.text(0)});
  }
  return true;
}

// The options are those that say how the new file holds its text.
void copy_to_fdb(Database& database, const Origin& origin, const std::string& target,
                 GivenOptions options, uint64_t number) {
  std::string names;
  std::string& columns = options["columns"];
  for (Query query(database,
                   "SELECT name, coalesce(legacy_import_type(?2 || '.' || ?1, name), type) FROM "
                   "pragma_table_xinfo(?1, ?2) WHERE hidden <> 1",
                   {origin.table, origin.schema});
       query.step();) {
    const std::string name = (names.empty() ? "" : ", ") + enclosed(query.text(0), '"');
    names += name;
    columns += name + ' ' + query.text(1);
  }
  columns = names == "\"_empty\"" ? "_empty" : columns;
  options["table"] = origin.table;
  const std::string copy = "main.copy" + std::to_string(number);
  database.run("CREATE VIRTUAL TABLE " + copy + " USING fdb(" + enclosed(target, '\'') + ", " +
               options_text(options) + ')');
  database.run("INSERT INTO " + copy + " SELECT " + names + " FROM " + origin.schema + '.' +
               enclosed(origin.table, '"') + " NOT INDEXED");
}

}  // namespace

// A game needs all of its tables, so here one that cannot be read or written stops the rest.
Totals convert_to_fdb(const Request& request, const std::filesystem::path& draft) {
  Database database(":memory:");
  const Progress progress;
  Attached attached(database, request.options);
  std::vector<Origin> origins;
  for (size_t index = 0; index < request.paths.size(); ++index) {
    if (!attach_sqlite(database, request.paths[index], "source" + std::to_string(index), origins)) {
      attached.attach(request.paths[index]);
    }
  }
  require_not_among(attached.files(), path_of(request.last));
  for (const Entry& entry : attached.entries()) {
    if (!entry.error.empty() || entry.module != "fdb") {
      throw SourceError(entry.error.empty() ? entry.path + " is neither an FDB nor a SQLite file"
                                            : entry.error);
    }
    origins.push_back({"temp", entry.name});
  }
  GivenOptions options = request.options;
  std::erase_if(options, [](const auto& option) { return option.first != "encoding"; });
  const std::string target = text_of(draft);
  Totals totals;
  try {
    database.run("BEGIN");
    for (const Origin& origin : origins) {
      copy_to_fdb(database, origin, target, options, ++totals.tables);
      totals.rows += static_cast<uint64_t>(sqlite3_changes(database.get()));
    }
    database.run("COMMIT");
  } catch (const SourceError& error) {
    const std::string_view message = error.what();
    throw SourceError(
        std::string(message.substr(message.starts_with(target + ": ") ? target.size() + 2 : 0)));
  }
  return totals;
}

}  // namespace frontend
