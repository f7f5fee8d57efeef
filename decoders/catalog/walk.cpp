#include "decoders/catalog/walk.h"

#include "decoders/system/paths.h"
#include "decoders/tree/glob.h"
#include "decoders/tree/location.h"

namespace legacy {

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

std::vector<std::string> files_at_any_depth(const std::string& path, const OnTrouble& on_trouble) {
  if (!is_pattern(path)) {
    return files_under(path, true, on_trouble);
  }
  std::vector<std::string> files;
  for (const std::string& match : expand_pattern(path)) {
    try {
      const std::vector<std::string> inside =
          Location(match).is_archive() ? files_under(match) : std::vector{match};
      files.insert(files.end(), inside.begin(), inside.end());
    } catch (const Error& error) {
      on_trouble(match, error);
    }
  }
  return files;
}

}  // namespace legacy
