#include "decoders/catalog/inventory.h"

#include <map>
#include <set>
#include <utility>

#include "decoders/base/ascii.h"
#include "decoders/base/interrupt.h"
#include "decoders/base/names.h"
#include "decoders/catalog/formats.h"
#include "decoders/catalog/hints.h"
#include "decoders/catalog/opening.h"
#include "decoders/system/file.h"
#include "decoders/system/paths.h"
#include "decoders/text/text_decoder.h"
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
    return format == nullptr || !format->is_later_addition;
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
    whole.error = error.within(path).what();
  }
  if (whole.format != nullptr || !whole.error.empty()) {
    tables.push_back(std::move(whole));
    return true;
  }
  return false;
}

std::vector<std::string> files_in(std::string path) {
  if (is_pattern(path)) {
    return expand_pattern(path);
  }
  // Zipping a folder puts that folder inside.
  for (bool descend = Location(path).is_archive(); descend;) {
    const std::vector<std::string> names = list_folder(path);
    descend = names.size() == 1 && is_folder(join_path(path, names[0]));
    path = descend ? join_path(path, names[0]) : path;
  }
  std::vector<std::string> paths;
  for (const std::string& name : list_folder(path)) {
    if (!name.starts_with("._")) {  // what macOS leaves beside each file on a foreign disk
      paths.push_back(join_path(path, name));
    }
  }
  return paths;
}

// A subfolder or zip that cannot be read is listed like a table that does not open.
std::vector<std::string> files_at_any_depth(const std::string& path,
                                            std::vector<ListedTable>& tables) {
  const auto list_trouble = [&](const std::string& place, const Error& error) {
    tables.push_back({{std::string(file_name_of(place)), place, {}, error.what()}});
  };
  if (!is_pattern(path)) {
    return files_under(path, true, list_trouble);
  }
  std::vector<std::string> files;
  for (const std::string& match : expand_pattern(path)) {
    try {
      const std::vector<std::string> inside =
          Location(match).is_archive() ? files_under(match) : std::vector{match};
      files.insert(files.end(), inside.begin(), inside.end());
    } catch (const Error& error) {
      list_trouble(match, error);
    }
  }
  return files;
}

// Tables of one name in several folders take those folders' names in front, the nearest first,
// until they differ. `top` is not among them.
void tell_apart_by_folders(std::vector<ListedTable>& tables, const std::string& top) {
  std::vector<std::string> folders;
  folders.reserve(tables.size());
  for (const ListedTable& table : tables) {
    folders.push_back(folder_of(table.path));
  }
  for (bool renamed = true; std::exchange(renamed, false);) {
    std::map<std::string, std::set<std::string>> places;
    for (size_t index = 0; index < tables.size(); ++index) {
      places[lowered(tables[index].name)].insert(folders[index]);
    }
    for (size_t index = 0; index < tables.size(); ++index) {
      std::string& folder = folders[index];
      if (places[lowered(tables[index].name)].size() > 1 && folder.size() > top.size()) {
        folder.pop_back();
        tables[index].name =
            concat(Location(folder).is_archive() ? stem_of(folder) : file_name_of(folder), '_',
                   tables[index].name);
        folder = folder_of(folder);
        renamed = true;
      }
    }
  }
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

}  // namespace

std::shared_ptr<Table> ListedTable::open(Options given) const {
  if (!error.empty()) {
    fail(Fault::damaged, error);
  }
  for (const auto& [option, value] : options) {
    given.set(*option, value);
  }
  return open_file(*format, path, given);
}

std::vector<ListedTable> list_tables(const std::string& path, const Options& options) {
  std::vector<ListedTable> tables;
  if (Location(path).holds_files() || is_pattern(path)) {
    const bool recursive = options.is_on(kRecursive);
    for (const std::string& file : recursive ? files_at_any_depth(path, tables) : files_in(path)) {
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
  UniqueNames names;
  for (const bool later : {false, true}) {
    for (ListedTable& table : tables) {
      if (later == (table.format != nullptr && table.format->is_later_addition)) {
        const std::string name = to_utf8(ByteView(trimmed(table.name)), *Encoding::named("utf-8"));
        table.name = names.claim(name.empty() ? "table" : name);
      }
    }
  }
  return tables;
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
