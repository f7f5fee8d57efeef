#include "decoders/system/paths.h"
#include "ext/extension/functions/destination.h"
#include "ext/extension/host/statement.h"

namespace legacy::ext {
namespace {

// Each module gets those of the options that it knows.
std::string module_arguments(const ListedTable& table, std::span<const Argument> arguments) {
  std::string list = arguments_of(table);
  for (const Argument& argument : arguments) {
    if (option_named(options_of(*table.format), argument.key) != nullptr) {
      list += concat(", ", argument.key, '=', quoted_text(argument.value));
    }
  }
  return list;
}

}  // namespace

std::string arguments_of(const ListedTable& table) {
  std::string list = quoted_text(table.path);
  for (const auto& [option, value] : table.options) {
    list += concat(", ", option->name, '=', quoted_text(value));
  }
  return list;
}

int64_t attach(Connection& connection, SqlValues values) {
  Destination destination(connection, values, "temp");
  const char* database = sqlite3_db_filename(connection.db, destination.schema.c_str());
  const std::string origin =
      database == nullptr || *database == '\0'
          ? ""
          : concat(", ", kDatabaseFolder.name, '=', quoted_text(folder_of(database)));
  int64_t attached = 0;
  for (const ListedTable& table : destination.tables) {
    // Trying first tells a table that does not open from a database that cannot take one.
    std::shared_ptr<Table> opened;
    try {
      opened = table.open(destination.options);
    } catch (const Error&) {
      continue;
    }
    Statement(connection.db, concat("CREATE VIRTUAL TABLE ", destination.claim_name(table),
                                    " USING ", table.format->name, '(',
                                    module_arguments(table, destination.arguments), origin, ')'))
        .step();
    ++attached;
  }
  return attached;
}

}  // namespace legacy::ext
