#include "decoders/base/ascii.h"
#include "decoders/base/names.h"
#include "ext/extension/functions/functions.h"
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

// Each module gets those of the options that it knows.
std::string module_arguments(const ListedTable& table, std::span<const Argument> arguments) {
  std::string list = quoted_text(table.path);
  for (const auto& [option, value] : table.options) {
    list += concat(", ", option->name, '=', quoted_text(value));
  }
  for (const auto& [key, value] : arguments) {
    if (option_named(options_of(*table.format), key) != nullptr) {
      list += concat(", ", key, '=', quoted_text(value));
    }
  }
  return list;
}

}  // namespace

KnownOptions folder_options(Option::Scope scope) {
  KnownOptions known = options_of_all_formats(scope);
  known.insert(known.end(), {&kPrefix, &kSchema});
  return known;
}

int64_t attach(Connection& connection, std::span<sqlite3_value* const> values) {
  const std::vector<Argument> arguments = options_argument(values, 1);
  Options options = options_from(arguments, folder_options(Option::Scope::folder));
  const std::string schema = options.value(kSchema).value_or("temp");
  const std::string prefix = options.value(kPrefix).value_or("");
  if (!equal_ignoring_case(schema, "temp") &&
      sqlite3_db_readonly(connection.db, schema.c_str()) < 0) {
    fail(Fault::usage, "schema=: there is no database named ", schema);
  }
  const std::string path = connection.locate(text_argument(values[0], "the path"), "main", options);
  UniqueNames names = names_in_use(connection.db);
  int64_t attached = 0;
  for (const ListedTable& table : list_tables(path, options)) {
    // Trying first tells a table that does not open from a database that cannot take one.
    std::shared_ptr<Table> opened;
    try {
      opened = table.open(options);
    } catch (const Error&) {
      continue;
    }
    const std::string name = prefix + table.name;
    const bool reserved = lowered(name).starts_with("sqlite_");
    Statement(connection.db,
              concat("CREATE VIRTUAL TABLE ", quoted_name(schema), '.',
                     quoted_name(names.claim(reserved ? '_' + name : name)), " USING ",
                     table.format->name, '(', module_arguments(table, arguments), ')'))
        .step();
    ++attached;
  }
  return attached;
}

}  // namespace legacy::ext
