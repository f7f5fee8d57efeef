#include "decoders/catalog/inventory.h"

#include <set>
#include <utility>

#include "decoders/base/ascii.h"
#include "decoders/base/interrupt.h"
#include "decoders/catalog/formats.h"
#include "decoders/catalog/hints.h"
#include "decoders/catalog/naming.h"
#include "decoders/catalog/walk.h"
#include "decoders/system/file.h"
#include "decoders/system/paths.h"
#include "decoders/tree/glob.h"
#include "decoders/tree/location.h"

namespace legacy {
namespace {

// Files that are named like SQLite's are left alone, but for the tables of a format that shares
// `.db`.
bool is_passed_over(const std::string& path) {
  const std::string extension = lowered(extension_of(path));
  if (extension == "db") {
    const Format* format = identify_if_readable(path);
    return format == nullptr || !format->is_named_db;
  }
  return lists_word("db3 sqlite sqlite3", extension) || path.ends_with("-shm") ||
         path.ends_with("-wal") || path.ends_with("-journal");
}

// A file that nothing recognises is still listed, with its error, if its name promises a table.
const Format* format_by_extension(std::string_view path) {
  for (const Format* format : formats()) {
    if (lists_word(format->extensions, lowered(extension_of(path)))) {
      return format;
    }
  }
  return nullptr;
}

// False if the file is of no known format.
bool add_tables(const std::string& path, const Options& options, std::vector<ListedTable>& tables) {
  ListedTable whole{{std::string(stem_of(path)), path, {}, {}}, format_by_extension(path)};
  try {
    const Format* format = identify(path);
    whole.format = format != nullptr ? format : whole.format;
    if (format != nullptr && format->list != nullptr) {
      for (TableEntry& entry : format->list(path, options)) {
        tables.push_back({std::move(entry), format});
      }
      return true;
    }
  } catch (const Error& error) {
    whole.error = error.in_file(path);
  }
  if (whole.format != nullptr || whole.error) {
    tables.push_back(std::move(whole));
    return true;
  }
  return false;
}

// A file that a container lists is shown under the container's name for it, and not again.
void drop_claimed(std::vector<ListedTable>& tables) {
  std::set<std::string> claimed;
  for (const ListedTable& table : tables) {
    if (!table.options.empty()) {
      claimed.insert(real_path(table.path));
    }
  }
  std::erase_if(tables, [&](const ListedTable& table) {
    return !claimed.empty() && table.options.empty() && claimed.contains(real_path(table.path));
  });
}

// Null if none is given. Such an option says something about a single table.
const Option* option_for_one_table(const Options& options) {
  for (const auto& [option, value] : options.given) {
    if (option->scope != Option::Scope::folder || option == &kAsTable) {
      return option;
    }
  }
  return nullptr;
}

ListedTable as_one_table(const std::string& path, Options options) {
  const std::string name = options.value(kAsTable).value_or(
      options.value(kTable).value_or(name_for_whole(options.as_typed(path), is_pattern(path))));
  ListedTable whole{{name, path, {}, {}}};
  options.set(kRecursive, "yes");
  whole.parts = list_tables(path, options);
  for (const ListedTable& part : whole.parts) {
    if (part.format == nullptr && part.error) {
      throw Error(*part.error);
    }
    if (whole.format != nullptr && part.format != whole.format) {
      throw Error(Fault::usage, "it is to be one table, so its files must have one format")
          .in_file(path);
    }
    whole.format = part.format;
  }
  if (whole.format == nullptr) {
    throw Error(Fault::missing, "no table was found there").in_file(path);
  }
  if (whole.format->takes(kTable) && !options.value(kTable)) {
    whole.options = {{&kTable, name}};
  }
  return whole;
}

}  // namespace

std::vector<ListedTable> list_tables(const std::string& path, const Options& options) {
  std::vector<ListedTable> tables;
  if (Location(path).holds_files() || is_pattern(path)) {
    const bool recursive = options.is_on(kRecursive);
    // A subfolder or zip that cannot be read is listed like a table that does not open.
    const OnTrouble list_trouble = [&](const std::string& place, const Error& error) {
      tables.push_back({{std::string(file_name_of(place)), place, {}, error}});
    };
    for (const std::string& file :
         recursive ? files_at_any_depth(path, list_trouble) : files_in(path)) {
      may_stop();
      const auto stamp = stamp_of(file);
      if ((stamp ? stamp->kind == FileStamp::Kind::regular : is_out_of_reach(file)) &&
          !is_passed_over(file)) {
        add_tables(file, options, tables);
      }
    }
    drop_claimed(tables);
    if (recursive || path.find("**") != std::string::npos) {
      tell_apart_by_folders(tables, is_pattern(path)
                                        ? folder_of(path.substr(0, path.find_first_of("*?[")))
                                        : join_path(path, ""));
    }
  } else {
    try {
      if (file_stream(path)->size() == 0) {
        fail(Fault::usage, "the file is empty");
      }
      if (!add_tables(path, options, tables)) {
        fail(Fault::usage, "it is not a DBF, DBISAM, FDB, Palm OS or Paradox database");
      }
    } catch (const Error& error) {
      throw error.followed_by(hint_for(path, options)).in_file(path);
    }
  }
  make_names_differ(tables);
  return tables;
}

std::vector<ListedTable> tables_to_attach(const std::string& path, const Options& options) {
  const Option* single = option_for_one_table(options);
  if (!options.value(kAsTable) &&
      !(options.is_on(kUnite) && (single != nullptr || is_pattern(path)))) {
    return list_tables(path, options);
  }
  if (single != nullptr && Location(path).holds_files() && !Location(path).is_archive()) {
    fail(Fault::option, single->name, "= is for one table, but ", options.as_typed(path),
         " is a folder");
  }
  return {as_one_table(path, options)};
}

std::optional<std::string> first_passed_over(const std::string& path,
                                             const std::vector<ListedTable>& listed,
                                             const Options& options) {
  if (options.is_on(kRecursive) || !Location(path).holds_files()) {
    return std::nullopt;
  }
  const std::vector<std::string> near = files_in(path);
  std::set<std::string> seen(near.begin(), near.end());
  for (const ListedTable& table : listed) {
    seen.insert(table.path);
  }
  try {
    for (const std::string& file :
         files_under(path, true, [](const std::string&, const Error&) {})) {
      may_stop();
      if (!seen.contains(file) && !is_passed_over(file) && identify_if_readable(file) != nullptr) {
        return file;
      }
    }
  } catch (const Error&) {
    return std::nullopt;  // the tree is too large to say
  }
  return std::nullopt;
}

}  // namespace legacy
