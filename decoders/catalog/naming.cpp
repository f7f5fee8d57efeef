#include "decoders/catalog/naming.h"

#include <map>
#include <set>
#include <utility>

#include "decoders/base/names.h"
#include "decoders/system/paths.h"
#include "decoders/text/folding.h"
#include "decoders/text/text_decoder.h"
#include "decoders/tree/location.h"

namespace legacy {
namespace {

std::string typable_name(std::string_view stored) {
  const std::string name =
      composed_form(to_utf8(ByteView(trimmed(stored)), *Encoding::named("utf-8")));
  return name.empty() ? "table" : name;
}

}  // namespace

void tell_apart_by_folders(std::vector<ListedTable>& tables, const std::string& top) {
  std::vector<std::string> folders;
  folders.reserve(tables.size());
  for (const ListedTable& table : tables) {
    folders.push_back(folder_of(table.path));
  }
  std::set<std::string> live_names;
  for (const ListedTable& table : tables) {
    if (!table.is_backup) {
      live_names.insert(lowered(table.name));
    }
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
  // A backup at the top must not be left with the name that a live table has given up.
  for (const ListedTable& table : tables) {
    if (!table.is_backup) {
      live_names.erase(lowered(table.name));
    }
  }
  for (ListedTable& table : tables) {
    table.name += table.is_backup && live_names.contains(lowered(table.name)) ? "_2" : "";
  }
}

void make_names_differ(std::vector<ListedTable>& tables) {
  const auto key_of = [](const ListedTable& table) {
    return concat(table.format != nullptr ? table.format->name : "", '/', folder_of(table.path),
                  lowered(table.name));
  };
  const auto has_usual_ending = [](const ListedTable& table) {
    return table.format != nullptr &&
           equal_ignoring_case(extension_of(table.path), table.format->ending);
  };
  std::set<std::string> usual;
  for (const ListedTable& table : tables) {
    if (has_usual_ending(table)) {
      usual.insert(key_of(table));
    }
  }
  // The lower has the first choice.
  std::vector<std::pair<int, ListedTable*>> ranked;
  for (ListedTable& table : tables) {
    const bool is_copy =
        table.is_backup || (!has_usual_ending(table) && usual.contains(key_of(table)));
    ranked.emplace_back(is_copy                                                 ? 2
                        : table.format != nullptr && table.format->yields_names ? 1
                                                                                : 0,
                        &table);
  }
  std::stable_sort(ranked.begin(), ranked.end(),
                   [](const auto& a, const auto& b) { return a.first < b.first; });
  UniqueNames names;
  for (const auto& [rank, table] : ranked) {
    table->name = names.claim(typable_name(table->name));
  }
}

std::string name_for_whole(const std::string& path, bool is_pattern) {
  for (std::filesystem::path part = native_path(path); part.has_relative_path();
       part = part.parent_path()) {
    std::string name = path_text(part.stem());
    name.erase(is_pattern ? std::min(name.find_first_of("*?["), name.size()) : name.size());
    if (!name.erase(name.find_last_not_of("_-. ") + 1).empty()) {
      return typable_name(name);
    }
  }
  return "data";
}

}  // namespace legacy
