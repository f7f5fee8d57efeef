#include "decoders/tree/glob.h"

#include <algorithm>
#include <set>

#include "decoders/base/ascii.h"
#include "decoders/base/interrupt.h"
#include "decoders/base/limits.h"
#include "decoders/system/file.h"
#include "decoders/system/paths.h"
#include "decoders/text/folding.h"
#include "decoders/text/utf8.h"
#include "decoders/tree/location.h"
#include "decoders/tree/walk.h"

namespace legacy {
namespace {

bool has_wildcard(std::string_view text) {
  return text.find_first_of("*?[") != std::string_view::npos;
}

// The length of the pattern's first item if it matches the character, else 0.
size_t match_one(std::u32string_view pattern, char32_t character) {
  const bool negated = pattern.starts_with(U"[!") || pattern.starts_with(U"[^");
  const size_t first = negated ? 2 : 1;
  const size_t close = pattern[0] == '[' ? pattern.find(']', first + 1) : std::u32string_view::npos;
  if (close == std::u32string_view::npos) {
    return pattern[0] == '?' || pattern[0] == character ? 1 : 0;
  }
  bool listed = false;
  for (size_t at = first; at < close; ++at) {
    const char32_t lowest = pattern[at];
    at += pattern[at + 1] == '-' && at + 2 < close ? 2 : 0;
    listed = listed || (character >= lowest && character <= pattern[at]);
  }
  return listed != negated ? close + 1 : 0;
}

// Nothing if there is no such file. A pattern must not pass over what it cannot look at.
std::optional<FileStamp::Kind> kind_of(const std::string& path) {
  may_stop();
  const auto stamp = stamp_of(path);
  if (!stamp && is_out_of_reach(path)) {
    fail(Fault::usage, "cannot look at ", path, ", since its folder cannot be entered");
  }
  return stamp ? std::optional(stamp->kind) : std::nullopt;
}

void require_few_enough(const std::vector<std::string>& paths) {
  if (paths.size() > kMaxPatternFiles) {
    fail(Fault::too_big, "the pattern matches more than the limit of ", kMaxPatternFiles, " files");
  }
}

// Each is empty or ends in a separator.
std::vector<std::string> with_subfolders(const std::vector<std::string>& prefixes) {
  std::set<std::string> all;
  for (const std::string& prefix : prefixes) {
    if (kind_of(prefix.empty() ? "./" : prefix) != FileStamp::Kind::folder) {
      continue;
    }
    all.insert(prefix);
    for (const Met& met : walk(prefix, Reaching::subfolders)) {
      if (met.kind == Met::Kind::unreadable) {
        throw met.error.value();
      }
      if (met.kind == Met::Kind::folder) {
        all.insert(met.path + '/');
      }
    }
  }
  return {all.begin(), all.end()};
}

// Up to the first wildcard, a name that exists as it is spelled stands for itself alone.
void add_matches(const std::string& prefix, std::string_view part, bool& literal_so_far,
                 std::vector<std::string>& paths) {
  const std::string spelled = concat(prefix, part);
  if (part.empty() || part == "." || part == ".." ||
      ((literal_so_far || has_wildcard(part)) && stamp_of(spelled))) {
    paths.push_back(spelled);
    return;
  }
  literal_so_far = literal_so_far && !has_wildcard(part);
  const std::string folder = prefix.empty() ? "." : prefix;
  if (kind_of(folder) != FileStamp::Kind::folder) {
    return;
  }
  for (const std::string& name : list_folder(folder)) {
    if ((name[0] != '.' || part[0] == '.') &&
        (name_matches(part, name) ||
         (!is_ascii(name) && name_matches(part, composed_form(name))))) {
      paths.push_back(prefix + name);
    }
  }
  require_few_enough(paths);
}

}  // namespace

bool is_pattern(const std::string& path) {
  return has_wildcard(std::string_view(path).substr(root_of(path).size())) && !stamp_of(path);
}

std::string fixed_folder_of(const std::string& pattern) {
  return folder_of(pattern.substr(0, pattern.find_first_of("*?[", root_of(pattern).size())));
}

bool name_matches(std::string_view pattern, std::string_view name) {
  const std::u32string wanted = code_points(case_folded(pattern));
  const std::u32string given = code_points(case_folded(name));
  // Only the last star ever needs to take more, so there is no deeper backtracking.
  size_t at = 0;
  size_t after_star = std::u32string::npos;
  size_t star_end = 0;
  for (size_t next = 0; next < given.size();) {
    const std::u32string_view rest = std::u32string_view(wanted).substr(at);
    if (rest.starts_with('*')) {
      after_star = ++at;
      star_end = next;
    } else if (const size_t length = rest.empty() ? 0 : match_one(rest, given[next])) {
      at += length;
      ++next;
    } else if (after_star != std::u32string::npos) {
      at = after_star;
      next = ++star_end;
    } else {
      return false;
    }
  }
  return wanted.find_first_not_of('*', at) == std::u32string::npos;
}

std::vector<std::string> expand_pattern(const std::string& pattern) {
  std::vector<std::string> paths = {std::string(root_of(pattern))};
  bool literal_so_far = true;
  for (auto start = pattern.begin() + static_cast<ptrdiff_t>(paths[0].size());
       start != pattern.end();) {
    const auto end = std::find_if(start, pattern.end(), is_separator);
    const std::string part(start, end);
    std::vector<std::string> longer;
    if (part == "**") {
      paths = with_subfolders(paths);
      literal_so_far = false;
      if (end != pattern.end()) {
        start = end + 1;
        continue;
      }
    }
    for (const std::string& prefix : paths) {
      add_matches(prefix, part, literal_so_far, longer);
    }
    paths = std::move(longer);
    start = end;
    if (end != pattern.end()) {
      // A zip is entered only if the pattern asks for one.
      if (!equal_ignoring_case(extension_of(concat('x', part)), "zip")) {
        std::erase_if(paths, [](const std::string& path) { return Location(path).is_archive(); });
      }
      std::for_each(paths.begin(), paths.end(), [&](std::string& path) { path += *end; });
      ++start;
    }
  }
  std::erase_if(paths,
                [](const std::string& path) { return kind_of(path) != FileStamp::Kind::regular; });
  std::sort(paths.begin(), paths.end());
  return paths;
}

}  // namespace legacy
