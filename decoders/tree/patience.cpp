#include "decoders/tree/patience.h"

#include <thread>

#include "decoders/base/interrupt.h"
#include "decoders/system/file.h"

namespace legacy {

bool Patience::waits() {
  using namespace std::chrono_literals;
  if (!seen_) {
    deadline_ = std::chrono::steady_clock::now() + 1s;
  }
  for (; std::chrono::steady_clock::now() < deadline_; std::this_thread::sleep_for(2ms)) {
    Interruptible::stop_if_asked();
    const std::optional<FileStamp> now = system_stamp_of(path_);
    if (!now || (!is_recent(now->modified, quiet_) && (!seen_ || seen_ == now))) {
      break;
    }
    if (std::exchange(seen_, now) != now) {
      return true;
    }
  }
  return false;
}

bool grows_to(const std::string& path, uint64_t size) {
  Patience patience(path, std::chrono::milliseconds(500));
  while (system_stamp_of(path).value_or(FileStamp()).size < size) {
    if (!patience.waits()) {
      return false;
    }
  }
  return true;
}

}  // namespace legacy
