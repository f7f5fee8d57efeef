#include "decoders/system/file_slot.h"

#include <list>
#include <mutex>

namespace legacy {
namespace {

std::mutex slots_mutex;

// Oldest first. Never destroyed, since a host may close its connections while it exits.
std::list<std::shared_ptr<const File>>& slotted_files() {
  static auto* const files = new std::list<std::shared_ptr<const File>>;
  return *files;
}

}  // namespace

std::shared_ptr<const File> FileSlot::fill(File file) {
  constexpr size_t kAlwaysAllowed = 16;
  empty();
  auto shared = std::make_shared<const File>(std::move(file));
  const std::lock_guard lock(slots_mutex);
  auto& files = slotted_files();
  files.push_back(shared);
  file_ = shared;
  while (files.size() > kAlwaysAllowed && files.size() > File::most_open() / 4) {
    files.pop_front();
  }
  return shared;
}

void FileSlot::empty() noexcept {
  if (const std::shared_ptr<const File> own = std::exchange(file_, {}).lock()) {
    const std::lock_guard lock(slots_mutex);
    slotted_files().remove(own);
  }
}

}  // namespace legacy
