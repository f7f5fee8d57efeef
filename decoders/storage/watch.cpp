#include "decoders/storage/watch.h"

#include <algorithm>
#include <chrono>

#include "decoders/storage/paths.h"

namespace legacy {

bool is_recent(int64_t time, std::chrono::nanoseconds within) {
  constexpr int64_t kSecond = 1'000'000'000;
  const int64_t step = time % kSecond == 0 ? 2 * kSecond : within.count();
  const auto since_1970 = std::chrono::system_clock::now().time_since_epoch();
  const int64_t now = std::chrono::duration_cast<std::chrono::nanoseconds>(since_1970).count();
  return time > now - step && time < now + step;
}

bool may_change_unseen(const FileStamp& stamp) {
  constexpr std::chrono::milliseconds kStep(20);
  return is_recent(stamp.modified, kStep) || is_recent(stamp.changed, kStep);
}

void Watch::add(const std::string& path) {
  const std::optional<FileStamp> stamp = stamp_of(path);
  if (stamp && may_change_unseen(*stamp)) {
    distrust();
  }
  entries_.push_back({path, stamp});
}

bool Watch::is_unchanged() const {
  return trusted_ && std::all_of(entries_.begin(), entries_.end(), [](const Entry& entry) {
           return stamp_of(entry.path) == entry.stamp;
         });
}

}  // namespace legacy
