#include "decoders/tree/watch.h"

#include <algorithm>

#include "decoders/tree/location.h"

namespace legacy {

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
