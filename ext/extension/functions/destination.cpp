#include "ext/extension/functions/destination.h"

#include "decoders/base/ascii.h"
#include "decoders/system/paths.h"
#include "ext/extension/host/statement.h"

namespace legacy::ext {
namespace {

constexpr Option kPrefix{"prefix", Option::Kind::name};
constexpr Option kSchema{"schema", Option::Kind::name};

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

KnownOptions options_of_request(std::span<const Argument> arguments, Option::Scope scope) {
  const bool may_be_one_table =
      std::any_of(arguments.begin(), arguments.end(), [](const Argument& argument) {
        return argument.key == kAsTable.name || argument.key == kUnite.name;
      });
  KnownOptions known = options_of_all_formats(may_be_one_table ? Option::Scope::table : scope);
  known.insert(known.end(), {&kRecursive, &kPrefix, &kSchema, &kAsTable, &kUnite});
  return known;
}

}  // namespace

Request::Request(const Connection& connection, SqlValues values, Option::Scope scope)
    : arguments(options_argument(values, 1)),
      options(options_from(arguments, options_of_request(arguments, scope))),
      path(connection.locate(text_argument(values[0], "the path"), "main", options)) {}

// The rows of a pattern show their files as they were typed.
std::string arguments_of(const ListedTable& table, const Options& options) {
  std::string list = quoted_text(table.parts.empty() ? table.path : options.as_typed(table.path));
  for (const auto& [option, value] : table.options) {
    list += concat(", ", option->name, '=', quoted_text(value));
  }
  return list;
}

Destination::Destination(sqlite3* db, const Request& request, const char* usual_schema)
    : db_(db),
      request_(request),
      schema_(request.options.value(kSchema).value_or(usual_schema)),
      names_(names_in_use(db)) {
  if (!equal_ignoring_case(schema_, "temp") && sqlite3_db_readonly(db, schema_.c_str()) < 0) {
    fail(Fault::usage, "schema=: there is no database named ", schema_);
  }
}

// SQLite keeps names that start with sqlite_ for itself.
std::string Destination::wanted_name(const ListedTable& table) const {
  const Options& options = request_.options;
  const std::string name =
      (options.value(kAsTable) ? "" : options.value(kPrefix).value_or("")) + table.name;
  return lowered(name).starts_with("sqlite_") ? '_' + name : name;
}

std::string Destination::name_for(const ListedTable& table) const {
  return names_.next(wanted_name(table));
}

std::string Destination::claim_name(const ListedTable& table) {
  return names_.claim(wanted_name(table));
}

std::string Destination::qualified(const std::string& name) const {
  return concat(quoted_name(schema_), '.', quoted_name(name));
}

// Each module gets those of the options that it knows. One that is meant for this very table is
// passed in any case, so that it is refused and not ignored.
std::string Destination::creation(const ListedTable& table, const std::string& name) const {
  std::string list = arguments_of(table, request_.options);
  const KnownOptions own = options_of(*table.format);
  const KnownOptions all = options_of_all_formats(Option::Scope::table);
  for (const Argument& argument : request_.arguments) {
    const Option* option = option_named(all, argument.key);
    const bool is_listed = std::any_of(table.options.begin(), table.options.end(),
                                       [&](const auto& given) { return given.first == option; });
    const bool is_meant =
        option != nullptr && option->scope != Option::Scope::folder && !table.parts.empty();
    if (!is_listed && (is_meant || option_named(own, argument.key) != nullptr)) {
      list += concat(", ", argument.key, '=', quoted_text(argument.value));
    }
  }
  if (const char* database = sqlite3_db_filename(db_, schema_.c_str());
      database != nullptr && *database != '\0') {
    list += concat(", ", kDatabaseFolder.name, '=', quoted_text(folder_of(database)));
  }
  return concat("CREATE VIRTUAL TABLE ", qualified(name), " USING ", table.format->name, '(', list,
                ')');
}

}  // namespace legacy::ext
