#include "ext/extension/table/connection.h"

#include "decoders/system/paths.h"
#include "decoders/tree/glob.h"
#include "decoders/tree/location.h"
#include "ext/extension/host/statement.h"
#include "ext/extension/table/arguments.h"

namespace legacy::ext {
namespace {

bool names_something(const std::string& path) {
  return is_pattern(path) ? !expand_pattern(path).empty() : stamp_of(path).has_value();
}

// What goes in front of `path` to make it absolute.
std::string base_folder_for(const std::string& path, const char* database_file, bool to_create) {
  if (!root_of(path).empty()) {
    return {};
  }
  std::string working = join_path(absolute_path("."), "");
  working.erase(working.size() -
                (file_name_of(working.substr(0, working.size() - 1)) == "." ? 2 : 0));
  if (to_create || database_file == nullptr || *database_file == '\0' ||
      names_something(working + path)) {
    return working;
  }
  const std::string beside = folder_of(database_file);
  return names_something(beside + path) ? beside : working;
}

// Where the file is if it was moved or copied together with its database; else the path as it is.
std::string following_database(const std::string& path, const char* database_file,
                               const Options& options) {
  const std::optional<std::string> then = options.value(kDatabaseFolder);
  if (!then || database_file == nullptr || *database_file == '\0' ||
      *then == folder_of(database_file)) {
    return path;
  }
  const std::filesystem::path relative =
      native_path(path).lexically_normal().lexically_relative(native_path(*then));
  const std::string moved = normal_path(join_path(folder_of(database_file), path_text(relative)));
  return !relative.empty() && names_something(moved) ? moved : path;
}

}  // namespace

std::string Connection::locate(const std::string& path, const char* schema,
                               Options& options) const {
  if (path.empty() || path.find('\0') != std::string::npos) {
    fail(Fault::usage, "the path is empty or holds a NUL");
  }
  const char* database = sqlite3_db_filename(db, schema);
  if (schema != nullptr && (database == nullptr || *database == '\0')) {
    database = sqlite3_db_filename(db, "main");
  }
  const bool to_create = schema == nullptr;
  for (auto& [option, value] : options.given) {
    if (option->kind == Option::Kind::path) {
      value.insert(0, base_folder_for(value, database, to_create));
      value = following_database(value, database, options);
    }
  }
  tie(options);
  options.base_folder = base_folder_for(path, database, to_create);
  return following_database(options.base_folder + path, database, options);
}

void Connection::tie(Options& options) const {
  options.open_files = open_files;
  options.folders = folders;
}

std::shared_ptr<Workers> Connection::workers_for(const Options& options) {
  static const size_t usual = Workers::usual_count();
  const std::optional<std::string> given = options.value(kThreads);
  const auto count =
      given ? static_cast<size_t>(std::min<uint64_t>(std::stoull(*given), kMaxThreads)) : usual;
  std::shared_ptr<Workers> shared = workers[count].lock();
  if (!shared && count > 0) {
    workers[count] = shared = std::make_shared<Workers>(count);
  }
  return shared;
}

Statement Connection::prepare(const std::string& sql) {
  planned.clear();
  return {db, sql};
}

}  // namespace legacy::ext
