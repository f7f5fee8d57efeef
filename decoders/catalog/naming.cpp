#include "decoders/catalog/naming.h"

#include <map>
#include <set>
#include <utility>

#include "decoders/base/names.h"
#include "decoders/system/paths.h"
#include "decoders/text/text_decoder.h"
#include "decoders/tree/location.h"

namespace legacy {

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

void make_names_differ(std::vector<ListedTable>& tables) {
  UniqueNames names;
  for (const bool yielding : {false, true}) {
    for (ListedTable& table : tables) {
      if (yielding == (table.format != nullptr && table.format->yields_names)) {
        const std::string name = to_utf8(ByteView(trimmed(table.name)), *Encoding::named("utf-8"));
        table.name = names.claim(name.empty() ? "table" : name);
      }
    }
  }
}

std::string name_for_whole(const std::string& path, bool is_pattern) {
  for (std::filesystem::path part = native_path(path); part.has_relative_path();
       part = part.parent_path()) {
    std::string name = path_text(part.stem());
    name.erase(is_pattern ? std::min(name.find_first_of("*?["), name.size()) : name.size());
    if (!name.erase(name.find_last_not_of("_-. ") + 1).empty()) {
      return name;
    }
  }
  return "data";
}

}  // namespace legacy
