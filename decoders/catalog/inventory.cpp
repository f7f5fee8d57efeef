#include "decoders/catalog/inventory.h"

#include <map>
#include <set>
#include <utility>

#include "decoders/base/ascii.h"
#include "decoders/base/interrupt.h"
#include "decoders/catalog/describer.h"
#include "decoders/catalog/foreign.h"
#include "decoders/catalog/formats.h"
#include "decoders/catalog/hints.h"
#include "decoders/catalog/naming.h"
#include "decoders/system/file.h"
#include "decoders/system/paths.h"
#include "decoders/tree/glob.h"
#include "decoders/tree/location.h"

namespace legacy {
namespace {

// A backup of a container is just a table, since the tables that it lists are the live ones.
void add_tables(const AccountedFile& file, const Options& options,
                std::vector<ListedTable>& tables) {
  const bool is_folder =
      file.stamp.kind == FileStamp::Kind::folder || file.met == Met::Kind::unreadable;
  ListedTable whole{{std::string(is_folder ? file_name_of(file.path) : stem_of(file.path)),
                     file.path,
                     {},
                     file.error},
                    file.error ? format_by_extension(file.path) : file.format};
  whole.listed_in = file.path;
  whole.is_broken = file.role == FolderFile::Role::broken;
  whole.is_backup = file.role == FolderFile::Role::backup;
  try {
    if (!file.error && file.role != FolderFile::Role::broken && file.format->list != nullptr) {
      const std::vector<TableEntry> entries = file.format->list(file.path, options);
      if (!whole.is_backup ||
          std::all_of(entries.begin(), entries.end(), [&](const TableEntry& entry) {
            return entry.path == file.path && !entry.error;
          })) {
        for (const TableEntry& entry : entries) {
          static_cast<TableEntry&>(tables.emplace_back(whole)) = entry;
        }
        return;
      }
    }
  } catch (const Error& error) {
    whole.error = error.in_file(file.path);
  }
  tables.push_back(std::move(whole));
}

// A file that is named by itself is tried whatever its name.
AccountedFile named_file(const std::string& path) {
  Reader content(file_stream(path));
  if (content.size() == 0) {
    fail(Fault::usage, "the file is empty");
  }
  AccountedFile file{{.path = path, .format = identify(path)}};
  if (file.format != nullptr) {
    file.role = is_named_as_backup(path) ? FolderFile::Role::backup : FolderFile::Role::table;
  } else if (const std::optional<std::string> foreign = describe_foreign(path, content)) {
    fail(Fault::unsupported, *foreign);
  } else if (format_by_name_alone(path) != nullptr) {
    file.format = format_by_name_alone(path);
    file.role = FolderFile::Role::table;
  } else {
    recognise_content(content, file, formats());
  }
  if (!file.holds_tables()) {
    fail(Fault::usage, "it is not a DBF, DBISAM, FDB, Palm OS or Paradox database");
  }
  return file;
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

// Where a copy of a container lies beside it, a table goes with the one that it names itself.
void drop_second_claims(std::vector<ListedTable>& tables, const Options& options) {
  std::map<std::string, std::set<std::string>> claims;
  for (const ListedTable& table : tables) {
    if (table.listed_in != table.path) {
      claims[real_path(table.path)].insert(real_path(table.listed_in));
    }
  }
  std::erase_if(tables, [&](const ListedTable& table) {
    const auto all =
        table.listed_in != table.path ? claims.find(real_path(table.path)) : claims.end();
    if (all == claims.end() || all->second.size() == 1) {
      return false;
    }
    const std::shared_ptr<Table> alone =
        ListedTable{{table.name, table.path}, table.format}.open_if_sound(options);
    const std::string own =
        alone ? Describer({}, options, false).structure_of(*alone).declared_in : "";
    const bool is_known = !own.empty() && all->second.contains(real_path(own));
    return real_path(table.listed_in) != (is_known ? real_path(own) : *all->second.begin());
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
  if (const Format* named = format_by_name_alone(path); named != nullptr && whole.parts.empty()) {
    for (const std::string& match : expand_pattern(path)) {
      whole.parts.push_back({{name, match, {}, {}}, named});
    }
  }
  for (const ListedTable& part : whole.parts) {
    if (part.format == nullptr && part.error) {
      if (!options.salvage) {
        throw Error(*part.error);
      }
      continue;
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

std::vector<ListedTable> tables_among(const std::vector<AccountedFile>& files,
                                      const std::string& path, const Options& options) {
  std::vector<ListedTable> tables;
  for (const AccountedFile& file : files) {
    may_stop();
    if (file.holds_tables()) {
      add_tables(file, options, tables);
    }
  }
  drop_claimed(tables);
  drop_second_claims(tables, options);
  if (options.is_on(kRecursive) || path.find("**") != std::string::npos) {
    tell_apart_by_folders(tables, is_pattern(path) ? fixed_folder_of(path) : join_path(path, ""));
  }
  make_names_differ(tables);
  return tables;
}

std::vector<ListedTable> list_tables(const std::string& path, const Options& options) {
  if (Location(path).holds_files() || is_pattern(path)) {
    return tables_among(account_for(path, options), path, options);
  }
  std::vector<ListedTable> tables;
  try {
    add_tables(named_file(path), options, tables);
  } catch (const Error& error) {
    throw(error.fault() == Fault::unsupported ? error : error.followed_by(hint_for(path, options)))
        .in_file(path);
  }
  make_names_differ(tables);
  return tables;
}

std::vector<std::pair<std::string, const Format*>> files_that_list_nothing(const std::string& path,
                                                                           const Options& options) {
  std::vector<std::pair<std::string, const Format*>> files;
  for (const AccountedFile& file : account_for(path, options)) {
    if (file.role == FolderFile::Role::table && file.format->describe_file != nullptr &&
        !equal_ignoring_case(extension_of(file.path), file.format->ending)) {
      std::vector<ListedTable> tables;
      add_tables(file, options, tables);
      if (tables.empty()) {
        files.emplace_back(file.path, file.format);
      }
    }
  }
  return files;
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

}  // namespace legacy
