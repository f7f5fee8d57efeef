#include "decoders/system/paths.h"

#include <dirent.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <memory>
#include <random>

#include "decoders/base/ascii.h"
#include "decoders/base/error.h"
#include "decoders/text/utf8.h"

namespace legacy {
namespace {

namespace fs = std::filesystem;

#ifdef _WIN32
constexpr std::string_view kSeparators = "/\\";
#else
constexpr std::string_view kSeparators = "/";
#endif

}  // namespace

fs::path native_path(const std::string& path) {
#ifdef _WIN32
  if (!is_valid_utf8(path)) {
    fail(Fault::usage, "the path is not UTF-8");
  }
#endif
  return std::u8string(path.begin(), path.end());
}

// MinGW's std::filesystem does not know network paths, and drops one of their two backslashes.
std::string absolute_path(const std::string& path) {
#ifdef _WIN32
  const std::unique_ptr<wchar_t, void (*)(void*)> full(
      _wfullpath(nullptr, native_path(path).c_str(), 0), std::free);
  return full ? path_text(full.get()) : path;
#else
  std::error_code failure;
  const fs::path absolute = fs::absolute(native_path(path), failure);
  return failure ? path : path_text(absolute);
#endif
}

std::string_view root_of(std::string_view path) {
  const auto is_separator_at = [path](size_t at) {
    return at < path.size() && is_separator(path[at]);
  };
  size_t length = 0;
  if (kSeparators.size() > 1 && is_separator_at(0) && is_separator_at(1)) {
    // The server and its share, or ? and a drive.
    const int names = lowered(path.substr(2, 6)) == "?\\unc\\" ? 4 : 2;
    length = 1;
    for (int name = 0; name < names && length < path.size(); ++name) {
      length = std::min(path.find_first_of(kSeparators, length + 1), path.size());
    }
  } else if (kSeparators.size() > 1 && path.size() > 1 && path[1] == ':') {
    length = 2;
  }
  return path.substr(0, length + (is_separator_at(length) ? 1 : 0));
}

std::string normal_path(const std::string& path) {
  const std::string_view root = root_of(path);
  return concat(root, path_text(native_path(path.substr(root.size())).lexically_normal()));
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

// std::filesystem::directory_iterator ends the process when memory runs out.
bool visit_system_names(const std::string& folder,
                        const std::function<void(std::string_view)>& visit) {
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
    return false;
  }
  const std::shared_ptr<void> closer(opened, close);
  const auto next = [opened, read_entry = read] {
    errno = 0;
    return read_entry(opened);
  };
  while (const auto* entry = next()) {
#ifdef _WIN32
    const std::string name = path_text(entry->d_name);
#else
    const std::string_view name = entry->d_name;
#endif
    if (name != "." && name != "..") {
      visit(name);
    }
  }
  return errno == 0;
}

std::optional<std::vector<std::string>> system_names_in(const std::string& folder) {
  std::vector<std::string> names;
  if (!visit_system_names(folder, [&](std::string_view name) { names.emplace_back(name); })) {
    return std::nullopt;
  }
  std::sort(names.begin(), names.end());
  return names;
}

}  // namespace legacy
