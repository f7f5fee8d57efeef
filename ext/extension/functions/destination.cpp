#include "ext/extension/functions/destination.h"

#include "decoders/base/ascii.h"
#include "ext/extension/host/statement.h"

namespace legacy::ext {
namespace {

// Of every schema, since a new temporary table would hide one of the same name in main.
UniqueNames names_in_use(sqlite3* db) {
  UniqueNames names;
  for (Statement schemas(db, "PRAGMA database_list"); schemas.step();) {
    const std::string sql = concat("SELECT name FROM ", quoted_name(schemas.column(1).bytes()),
                                   ".sqlite_master WHERE name > ''");
    for (Statement objects(db, sql); objects.step();) {
      names.reserve(objects.column(0).bytes());
    }
  }
  return names;
}

}  // namespace

KnownOptions folder_options(Option::Scope scope) {
  KnownOptions known = options_of_all_formats(scope);
  known.insert(known.end(), {&kRecursive, &kPrefix, &kSchema});
  return known;
}

Destination::Destination(Connection& connection, SqlValues values, const char* usual_schema)
    : arguments(options_argument(values, 1)),
      options(options_from(arguments, folder_options(Option::Scope::folder))),
      schema(options.value(kSchema).value_or(usual_schema)),
      names_(names_in_use(connection.db)) {
  if (!equal_ignoring_case(schema, "temp") &&
      sqlite3_db_readonly(connection.db, schema.c_str()) < 0) {
    fail(Fault::usage, "schema=: there is no database named ", schema);
  }
  tables = list_tables(connection.locate(text_argument(values[0], "the path"), "main", options),
                       options);
}

std::string Destination::claim_name(const ListedTable& table) {
  const std::string name = options.value(kPrefix).value_or("") + table.name;
  const bool reserved = lowered(name).starts_with("sqlite_");
  return concat(quoted_name(schema), '.', quoted_name(names_.claim(reserved ? '_' + name : name)));
}

}  // namespace legacy::ext
