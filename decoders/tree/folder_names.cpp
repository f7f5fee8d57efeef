#include "decoders/tree/folder_names.h"

#include <algorithm>
#include <list>
#include <mutex>

#include "decoders/system/paths.h"
#include "decoders/text/utf8.h"
#include "decoders/tree/location.h"
#include "decoders/tree/watch.h"

namespace legacy {
namespace {

// The outermost one.
thread_local OneLookAtFolder* present_look = nullptr;

// Equal for equal names in any order.
struct NameSum {
  void add(std::string_view name) {
    ++count;
    hashes += std::hash<std::string_view>()(name);
  }
  bool operator==(const NameSum&) const = default;

  size_t count = 0;
  uint64_t hashes = 0;
};

struct KnownFolder {
  bool still_has_its_names() {
    if (watch.is_unchanged()) {
      return true;
    }
    watch = {};
    watch.add(path);
    NameSum now;
    return visit_system_names(path, [&](std::string_view name) { now.add(name); }) && now == sum;
  }

  std::string path;
  Watch watch;
  NameSum sum;
  std::shared_ptr<const FolderNames> names;
};

KnownFolder read_folder(const std::string& path) {
  KnownFolder folder{path};
  folder.watch.add(path);
  FolderNames found;
  if (std::optional<std::vector<std::string>> names = Location(path).names()) {
    found = {true, std::move(*names)};
  }
  for (const std::string& name : found.names) {
    folder.sum.add(name);
    found.by_folded_name.emplace(case_folded(name), name);
  }
  folder.names = std::make_shared<const FolderNames>(std::move(found));
  return folder;
}

std::shared_ptr<const FolderNames> names_now(const std::string& folder) {
  constexpr size_t kMostKept = 4;
  static std::mutex mutex;
  static std::list<KnownFolder> kept;  // the latest first
  const std::lock_guard lock(mutex);
  std::list<KnownFolder> taken;
  if (const auto known = std::find_if(kept.begin(), kept.end(),
                                      [&](const KnownFolder& each) { return each.path == folder; });
      known != kept.end()) {
    taken.splice(taken.begin(), kept, known);
  }
  if (taken.empty() || !taken.front().still_has_its_names()) {
    taken.push_front(read_folder(folder));
  }
  kept.splice(kept.begin(), taken, taken.begin());
  kept.resize(std::min(kept.size(), kMostKept));
  return kept.front().names;
}

}  // namespace

std::shared_ptr<const FolderNames> names_in(const std::string& folder) {
  if (present_look == nullptr) {
    return names_now(folder);
  }
  std::shared_ptr<const FolderNames>& seen = present_look->seen_[folder];
  if (!seen) {
    seen = names_now(folder);
  }
  return seen;
}

OneLookAtFolder::OneLookAtFolder() : outer_(present_look) {
  present_look = outer_ != nullptr ? outer_ : this;
}

OneLookAtFolder::~OneLookAtFolder() { present_look = outer_; }

}  // namespace legacy
