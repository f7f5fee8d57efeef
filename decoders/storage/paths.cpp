#include "decoders/storage/paths.h"

#include <dirent.h>

#include <algorithm>
#include <cerrno>
#include <map>
#include <memory>
#include <mutex>
#include <random>

#include "decoders/base/ascii.h"
#include "decoders/storage/watch.h"
#include "decoders/storage/zip.h"
#include "decoders/text/utf8.h"

namespace legacy {
namespace {

namespace fs = std::filesystem;

#ifdef _WIN32
constexpr std::string_view kSeparators = "/\\";
#else
constexpr std::string_view kSeparators = "/";
#endif

// std::filesystem::directory_iterator ends the process when memory runs out.
std::optional<std::vector<std::string>> names_in(const std::string& folder) {
  if (const std::string inside = join_path(folder, ""); is_in_zip(inside)) {
    return member_names(inside);
  }
#ifdef _WIN32
  const auto [open, read, close] = std::tuple(&_wopendir, &_wreaddir, &_wclosedir);
#else
  const auto [open, read, close] = std::tuple(&opendir, &readdir, &closedir);
#endif
  auto* const opened = open(native_path(folder).c_str());
  if (opened == nullptr && errno == ENOMEM) {
    throw std::bad_alloc();
  }
  if (opened == nullptr) {
    return std::nullopt;
  }
  const std::shared_ptr<void> closer(opened, close);
  std::vector<std::string> names;
  const auto next = [opened, read_entry = read] {
    errno = 0;
    return read_entry(opened);
  };
  while (const auto* entry = next()) {
    std::string name = path_text(entry->d_name);
    if (name != "." && name != "..") {
      names.push_back(std::move(name));
    }
  }
  if (errno != 0) {
    return std::nullopt;
  }
  std::sort(names.begin(), names.end());
  return names;
}

// Remembers the last folder, since opening thousands of files asks about it thousands of times.
std::optional<std::string> find_in_any_case(const std::string& folder, std::string_view name) {
  if (std::string exact = join_path(folder, name); stamp_of(exact)) {
    return exact;
  }
  struct Listing {
    std::string folder;
    Watch watch;
    std::map<std::string, std::string> by_folded_name;
  };
  static std::mutex mutex;
  static Listing last;

  const std::lock_guard lock(mutex);
  if (last.folder != folder || !last.watch.is_unchanged()) {
    Listing listing{folder, {}, {}};
    listing.watch.add(folder);
    for (const std::string& each : names_in(folder).value_or(std::vector<std::string>())) {
      listing.by_folded_name.emplace(case_folded(each), each);
    }
    last = std::move(listing);
  }
  const auto found = last.by_folded_name.find(case_folded(name));
  return found == last.by_folded_name.end() ? std::nullopt
                                            : std::optional(join_path(folder, found->second));
}

bool lies_within(const std::string& folder, const std::string& path) {
  return real_path(path).starts_with(join_path(real_path(folder), ""));
}

}  // namespace

fs::path native_path(const std::string& path) {
#ifdef _WIN32
  if (!is_valid_utf8(path)) {
    fail(Fault::usage, "the path is not UTF-8");
  }
#endif
  return std::u8string(path.begin(), path.end());
}

std::string absolute_path(const std::string& path) {
  std::error_code failure;
  const fs::path absolute = fs::absolute(native_path(path), failure);
  return failure ? path : path_text(absolute);
}

std::string path_text(const fs::path& path) {
  const std::u8string text = path.u8string();
  return {text.begin(), text.end()};
}

bool is_separator(char c) { return kSeparators.find(c) != std::string_view::npos; }

std::string folder_of(const std::string& path) {
  const size_t length = path.size() - file_name_of(path).size();
  return length == 0 ? "." : path.substr(0, length);
}

std::string_view file_name_of(std::string_view path) {
  return path.substr(path.find_last_of(kSeparators) + 1);
}

std::string_view stem_of(std::string_view path) {
  const std::string_view name = file_name_of(path);
  const size_t dot = name.rfind('.');
  return dot == 0 ? name : name.substr(0, dot);
}

std::string_view extension_of(std::string_view path) {
  const std::string_view dotted = file_name_of(path).substr(stem_of(path).size());
  return dotted.substr(dotted.empty() ? 0 : 1);
}

std::string with_extension(const std::string& path, std::string_view extension) {
  const std::string_view own = extension_of(path);
  const size_t kept = path.size() - file_name_of(path).size() + stem_of(path).size();
  const bool capitals = own != lowered(own) && own == uppered(own);
  return concat(path.substr(0, kept), '.', capitals ? uppered(extension) : lowered(extension));
}

std::string join_path(std::string_view folder, std::string_view name) {
  return concat(folder, folder.empty() || is_separator(folder.back()) ? "" : "/", name);
}

std::string unused_name(const std::string& path) {
  std::random_device random;
  return concat(path, '-', random(), random() % 1000, ".tmp");
}

std::optional<FileStamp> stamp_of(const std::string& path) {
  return is_in_zip(path) ? member_stamp(path) : system_stamp_of(path);
}

bool is_folder(const std::string& path) {
  const auto stamp = stamp_of(path);
  return stamp && stamp->kind == FileStamp::Kind::folder;
}

void require_regular(const FileStamp& stamp) {
  if (stamp.kind == FileStamp::Kind::folder) {
    fail(Fault::usage, "it is a directory, not a file; legacy_attach opens all the tables in one");
  }
  if (stamp.kind == FileStamp::Kind::special) {
    fail(Fault::usage, "it is not a regular file but a pipe, socket or device");
  }
}

std::vector<std::string> list_folder(const std::string& folder) {
  auto names = names_in(folder);
  if (!names) {
    fail(Fault::usage, "cannot list the folder ", folder);
  }
  return std::move(*names);
}

std::optional<std::string> find_companion(const std::string& path, std::string_view extension) {
  const std::string wanted = with_extension(path, extension);
  return stamp_of(wanted) ? wanted : find_in_any_case(folder_of(path), file_name_of(wanted));
}

std::vector<std::string> namesakes_of(const std::string& path) {
  const std::string folder = folder_of(path);
  const std::string stem = case_folded(stem_of(path));
  std::vector<std::string> found;
  for (const std::string& name : names_in(folder).value_or(std::vector<std::string>())) {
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
