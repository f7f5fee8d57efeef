#include <dirent.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cstdlib>
#include <limits>
#include <mutex>
#include <vector>

#include "decoders/system/closing.h"

namespace legacy {
namespace {

constexpr int kUnknownWitness = -1;

struct Parked {
  int descriptor;
  int witness;  // the host's descriptor of the same file
  FileId file;
  pid_t process;
};

std::mutex parked_mutex;
std::vector<Parked> parked;

std::optional<FileId> file_behind(int descriptor) {
  struct stat status = {};
  if (::fstat(descriptor, &status) != 0 || !S_ISREG(status.st_mode)) {
    return std::nullopt;
  }
  return FileId{static_cast<uint64_t>(status.st_dev), static_cast<uint64_t>(status.st_ino)};
}

// Only one lock is reported at a time. None can lie under another's write lock, but ours may hide
// under a read lock.
bool may_hold_lock([[maybe_unused]] int descriptor, [[maybe_unused]] off_t first,
                   [[maybe_unused]] off_t last, [[maybe_unused]] int& probes_left) {
#ifdef F_OFD_GETLK
  constexpr off_t kLastByte = std::numeric_limits<off_t>::max();
  struct flock found = {};
  found.l_type = F_WRLCK;
  found.l_whence = SEEK_SET;
  found.l_start = first;
  found.l_len = last == kLastByte ? 0 : last - first + 1;
  if (probes_left-- == 0 || ::fcntl(descriptor, F_OFD_GETLK, &found) != 0) {
    return true;
  }
  if (found.l_type != F_WRLCK || found.l_pid == ::getpid()) {
    return found.l_type != F_UNLCK;
  }
  const off_t found_last = found.l_len == 0 ? kLastByte : found.l_start + (found.l_len - 1);
  return (found.l_start > first &&
          may_hold_lock(descriptor, first, found.l_start - 1, probes_left)) ||
         (found_last < last && may_hold_lock(descriptor, found_last + 1, last, probes_left));
#else
  return true;  // this system does not show a process its own locks
#endif
}

// Another thread may lock a database at any moment, so its being unlocked now proves nothing.
bool is_database(int descriptor) {
  constexpr std::string_view kSignature = "SQLite format 3";
  std::array<char, kSignature.size()> start{};
  return ::pread(descriptor, start.data(), start.size(), 0) > 0 &&
         std::string_view(start.data(), start.size()) == kSignature;
}

std::optional<int> other_descriptor(int descriptor, FileId file) {
  DIR* listing = ::opendir("/proc/self/fd");
  listing = listing != nullptr ? listing : ::opendir("/dev/fd");
  if (listing == nullptr) {
    return kUnknownWitness;
  }
  std::optional<int> found;
  for (const dirent* entry = nullptr; !found && (entry = ::readdir(listing)) != nullptr;) {
    const auto other = static_cast<int>(std::strtol(entry->d_name, nullptr, 10));
    if (other != descriptor && file_behind(other) == file &&
        std::none_of(parked.begin(), parked.end(),
                     [other](const Parked& each) { return each.descriptor == other; })) {
      found = other;
    }
  }
  ::closedir(listing);
  return found;
}

bool is_at_risk(int descriptor) {
  int probes_left = 32;
  return is_database(descriptor) ||
         may_hold_lock(descriptor, 0, std::numeric_limits<off_t>::max(), probes_left);
}

// A forked child must leave its parent's descriptors alone: it may have closed them itself.
bool is_ours(const Parked& entry) {
  return entry.process == ::getpid() && file_behind(entry.descriptor) == entry.file;
}

// False if the descriptor must stay parked.
bool try_to_close(Parked& entry) {
  if (file_behind(entry.witness) == entry.file) {
    return false;
  }
  const std::optional<int> witness =
      is_at_risk(entry.descriptor) ? other_descriptor(entry.descriptor, entry.file) : std::nullopt;
  if (!witness) {
    ::close(entry.descriptor);
  }
  entry.witness = witness.value_or(kUnknownWitness);
  return !witness;
}

}  // namespace

void close_sparing_host(int descriptor) noexcept {
  const std::optional<FileId> file = file_behind(descriptor);
  const bool at_risk = file && is_at_risk(descriptor);
  if (!at_risk) {
    ::close(descriptor);
  }
  try {
    const std::lock_guard lock(parked_mutex);
    if (at_risk) {
      // Two parked descriptors must not keep each other open.
      for (Parked& each : parked) {
        each.witness = each.witness == descriptor ? kUnknownWitness : each.witness;
      }
      parked.push_back({descriptor, kUnknownWitness, *file, ::getpid()});
    }
    for (size_t index = parked.size(); index-- > 0;) {
      if (!is_ours(parked[index]) || try_to_close(parked[index])) {
        parked.erase(parked.begin() + static_cast<ptrdiff_t>(index));
      }
    }
  } catch (const std::exception&) {
    return;  // better a descriptor lost than a lock
  }
}

std::optional<int> take_parked(FileId file, int mode) {
  const std::lock_guard lock(parked_mutex);
  const auto found = std::find_if(parked.begin(), parked.end(), [&](const Parked& each) {
    return each.file == file && is_ours(each) &&
           (::fcntl(each.descriptor, F_GETFL) & O_ACCMODE) == mode;
  });
  if (found == parked.end()) {
    return std::nullopt;
  }
  const int descriptor = found->descriptor;
  parked.erase(found);
  return descriptor;
}

}  // namespace legacy
