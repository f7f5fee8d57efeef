#include "decoders/tree/companions.h"

#include "decoders/base/ascii.h"
#include "decoders/system/file.h"
#include "decoders/system/paths.h"
#include "decoders/text/utf8.h"
#include "decoders/tree/folder_names.h"
#include "decoders/tree/location.h"

namespace legacy {
namespace {

std::optional<std::string> find_in_any_case(const std::string& folder, std::string_view name) {
  if (std::string exact = join_path(folder, name); stamp_of(exact)) {
    return exact;
  }
  const std::shared_ptr<const FolderNames> known = names_in(folder);
  const auto found = known->by_folded_name.find(case_folded(name));
  return found == known->by_folded_name.end() ? std::nullopt
                                              : std::optional(join_path(folder, found->second));
}

bool lies_within(const std::string& folder, const std::string& path) {
  return real_path(path).starts_with(join_path(real_path(folder), ""));
}

}  // namespace

std::optional<std::string> find_companion(const std::string& path, std::string_view extension) {
  const std::string wanted = with_extension(path, extension);
  return stamp_of(wanted)
             ? wanted
             : find_in_any_case(folder_of(path),
                                file_name_of(with_extension(Location(path).spelled(), extension)));
}

std::optional<std::string> table_copied_by(const std::string& path,
                                           std::string_view usual_extension) {
  const std::optional<std::string> table = equal_ignoring_case(extension_of(path), usual_extension)
                                               ? std::nullopt
                                               : find_companion(path, usual_extension);
  return table && !is_folder(*table) && id_of(*table) != id_of(path) ? table : std::nullopt;
}

std::string own_companion_of_copy(const std::string& path, std::string_view extension) {
  const std::string wanted = concat(with_extension(path, extension), '.', extension_of(path));
  return find_companion(wanted, extension_of(wanted)).value_or(wanted);
}

std::optional<std::string> companion_with_same_suffix(const std::string& path,
                                                      std::string_view usual_extension,
                                                      std::string_view extension) {
  const std::string_view name = file_name_of(path);
  const size_t dot = lowered(name).rfind(concat('.', usual_extension));
  const std::string_view suffix =
      dot == std::string::npos ? "" : name.substr(dot + 1 + usual_extension.size());
  return suffix.empty() || is_letter(suffix[0])
             ? std::nullopt
             : find_in_any_case(folder_of(path),
                                concat(name.substr(0, dot + 1), extension, suffix));
}

std::vector<std::string> companions_through_link(const std::string& table_path,
                                                 std::string_view extension) {
  std::vector<std::string> found;
  for (const std::string& path : {table_path, real_path(table_path)}) {
    const std::optional<std::string> companion = find_companion(path, extension);
    if (companion && !is_folder(*companion) && real_path(*companion) != real_path(table_path) &&
        (found.empty() || real_path(found[0]) != real_path(*companion))) {
      found.push_back(*companion);
    }
  }
  return found;
}

std::vector<std::string> namesakes_of(const std::string& path) {
  const std::string folder = folder_of(path);
  const std::string stem = case_folded(stem_of(path));
  std::vector<std::string> found;
  for (const auto known = names_in(folder); const std::string& name : known->names) {
    if (name != file_name_of(path) && case_folded(stem_of(name)) == stem) {
      found.push_back(join_path(folder, name));
    }
  }
  return found;
}

std::optional<std::string> find_within(const std::string& folder, std::string_view stored_path) {
  std::optional<std::string> path = folder;
  std::string_view name;
  for (std::string_view rest = stored_path; !rest.empty();) {
    name = rest.substr(0, rest.find_first_of("/\\:"));
    rest.remove_prefix(std::min(name.size() + 1, rest.size()));
    if (name.empty() || name == "..") {
      path.reset();
    } else if (path && name != ".") {
      path = find_in_any_case(*path, name);
    }
  }
  if (name.empty() || name == "." || name == "..") {
    return std::nullopt;
  }
  path = path ? path : find_in_any_case(folder, name);
  return path && lies_within(folder, *path) ? path : std::nullopt;
}

}  // namespace legacy
