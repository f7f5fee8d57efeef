#include "decoders/system/file_stamp.h"

#include <map>
#include <mutex>

#include "decoders/base/error.h"

namespace legacy {

uint64_t number_for_path(const std::string& real_path) {
  static std::mutex mutex;
  static std::map<std::string, uint64_t> numbers;
  const std::lock_guard lock(mutex);
  return numbers.try_emplace(real_path, numbers.size() + 1).first->second;
}

void require_regular(const FileStamp& stamp) {
  if (stamp.kind == FileStamp::Kind::folder) {
    fail(Fault::usage, "it is a directory, not a file; legacy_attach opens all the tables in one");
  }
  if (stamp.kind == FileStamp::Kind::special) {
    fail(Fault::usage, "it is not a regular file but a pipe, socket or device");
  }
}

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

}  // namespace legacy
