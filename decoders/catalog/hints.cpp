#include "decoders/catalog/hints.h"

#include <cstdlib>

#include "decoders/base/ascii.h"
#include "decoders/catalog/formats.h"
#include "decoders/system/paths.h"
#include "decoders/tree/companions.h"
#include "decoders/tree/glob.h"
#include "decoders/tree/location.h"

namespace legacy {
namespace {

std::string suggest_table(const std::vector<std::string>& paths, const Options& options) {
  for (const std::string& path : paths) {
    if (const Format* format = identify_if_readable(path)) {
      return concat("; did you mean ", options.as_typed(path), " (", format->description, ")?");
    }
  }
  return {};
}

// In any letter case, and then with any suffix.
std::string suggest_spelling(const std::string& path, const Options& options) {
  const std::string hint = suggest_table(expand_pattern(path), options);
  return hint.empty() ? suggest_table(expand_pattern(path + ".*"), options) : hint;
}

std::string hint_for_missing(const std::string& path, const Options& options) {
  std::string typed = options.as_typed(path);
  std::string why;
  if (!is_separator('\\') && typed.find('\\') != std::string::npos) {
    typed = replace_all(typed, '\\', "/");
    why = "; folders are separated by / here, not by \\";
  }
  std::string meant =
      typed.starts_with('/') ? typed : path.substr(0, path.size() - typed.size()) + typed;
  if (typed == "~" || typed.starts_with("~/")) {
    const char* home = std::getenv(is_separator('\\') ? "USERPROFILE" : "HOME");
    meant = home != nullptr ? home + typed.substr(1) : meant;
    why += "; only a shell expands ~, so write the home folder out";
  }
  return why + (is_folder(meant) ? concat("; did you mean ", options.as_typed(meant), '?')
                                 : suggest_spelling(meant, options));
}

}  // namespace

std::string hint_for(const std::string& path, const Options& options) {
  try {
    const auto stamp = stamp_of(path);
    if (!stamp) {
      return hint_for_missing(path, options);
    }
    if (stamp->kind != FileStamp::Kind::regular || identify(path) != nullptr) {
      return {};
    }
    if (Reader(file_stream(path)).up_to(0, 4).chars() == "PK\3\4") {
      return "; it is a zip, which is opened only if its name ends in .zip and it lies in no other";
    }
    // A memo, index or shape file has the name of its table.
    return suggest_table(namesakes_of(path), options);
  } catch (const Error&) {
    return {};
  }
}

}  // namespace legacy
