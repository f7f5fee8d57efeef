#include <fcntl.h>
#include <sys/file.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <climits>
#include <cstdio>
#include <cstdlib>
#include <new>
#include <system_error>

#include "decoders/base/ascii.h"
#include "decoders/system/closing.h"
#include "decoders/system/file.h"
#include "decoders/system/paths.h"

namespace legacy {
namespace {

static_assert(sizeof(off_t) == 8);

// Classic locks belong to the process: they would not keep two connections apart.
#ifdef F_OFD_SETLK
constexpr int kSetLock = F_OFD_SETLK;
constexpr int kGetLock = F_OFD_GETLK;
#else
constexpr int kSetLock = F_SETLK;
constexpr int kGetLock = F_GETLK;
#endif

[[noreturn]] void fail_system(const char* action) {
  const int code = errno;
  if (code == ENOMEM) {
    throw std::bad_alloc();
  }
  Fault fault = Fault::io;
  if (code == ENOSPC || code == EDQUOT || code == EFBIG) {
    fault = Fault::disk_full;
  } else if (code == ENOENT || code == ENOTDIR) {
    fault = Fault::missing;
  } else if (code == EEXIST || code == EACCES || code == EROFS || code == ENAMETOOLONG) {
    fault = Fault::usage;
  }
  fail(fault, "cannot ", action, ": ", lowered(std::generic_category().message(code)));
}

template <class Call>
auto retrying(Call call) {
  auto result = call();
  while (result < 0 && errno == EINTR) {
    result = call();
  }
  return result;
}

int descriptor(intptr_t handle) { return static_cast<int>(handle); }

int64_t nanoseconds(const timespec& time) {
  constexpr int64_t kLongest = 9'000'000'000;
  return std::clamp<int64_t>(time.tv_sec, -kLongest, kLongest) * 1'000'000'000 + time.tv_nsec;
}

FileStamp stamp_from(const struct stat& status) {
  FileStamp stamp;
  stamp.id = {static_cast<uint64_t>(status.st_dev), static_cast<uint64_t>(status.st_ino)};
  if (!S_ISREG(status.st_mode)) {
    stamp.kind = S_ISDIR(status.st_mode) ? FileStamp::Kind::folder : FileStamp::Kind::special;
  }
  stamp.size = static_cast<uint64_t>(status.st_size);
#ifdef __APPLE__
  stamp.modified = nanoseconds(status.st_mtimespec);
  stamp.changed = nanoseconds(status.st_ctimespec);
#else
  stamp.modified = nanoseconds(status.st_mtim);
  stamp.changed = nanoseconds(status.st_ctim);
#endif
  return stamp;
}

struct flock lock_request(int type, uint64_t offset, uint64_t length) {
  struct flock request = {};
  request.l_type = static_cast<int16_t>(type);
  request.l_whence = SEEK_SET;
  request.l_start = static_cast<off_t>(offset);
  request.l_len = static_cast<off_t>(length);
  return request;
}

int open_descriptor(const std::string& path, int flags, mode_t mode = 0666) {
  return retrying(
      [&] { return ::open(path.c_str(), flags | O_CLOEXEC | O_NONBLOCK | O_NOCTTY, mode); });
}

// Asks before opening, because merely opening a device or a FIFO has effects.
int open_regular(const std::string& path, File::Access access) {
  const bool create = access == File::Access::create;
  const int flags =
      access == File::Access::read ? O_RDONLY : O_RDWR | (create ? O_CREAT | O_EXCL : 0);
  if (const auto stamp = system_stamp_of(path); stamp && !create) {
    require_regular(*stamp);
    if (const std::optional<int> kept = take_parked(stamp->id, flags)) {
      return *kept;
    }
  }
  const int opened = open_descriptor(path, flags);
  if (opened < 0) {
    fail_system(create ? "create it" : flags == O_RDONLY ? "open it" : "open it for writing");
  }
  return opened;
}

}  // namespace

std::optional<FileStamp> system_stamp_of(const std::string& path) {
  struct stat status = {};
  return ::stat(path.c_str(), &status) == 0 ? std::optional(told_apart(stamp_from(status), path))
                                            : std::nullopt;
}

bool is_out_of_reach(const std::string& path) {
  struct stat status = {};
  return ::stat(path.c_str(), &status) != 0 && errno != ENOENT && errno != ENOTDIR &&
         errno != ELOOP && (errno != ENAMETOOLONG || path.size() >= PATH_MAX);
}

std::string real_path(const std::string& path) {
  std::array<char, PATH_MAX> real{};
  return ::realpath(path.c_str(), real.data()) != nullptr ? real.data() : path;
}

File::File(const std::string& path, Access access) : File(open_regular(path, access)) {
  const FileStamp own = stamp();
  require_regular(own);
  by_path_ = told_apart(own, path).id.by_path;
}

File File::temporary(const std::string& folder) {
#ifdef O_TMPFILE
  if (const int unnamed = open_descriptor(folder, O_TMPFILE | O_RDWR | O_EXCL, 0600);
      unnamed >= 0) {
    return File(unnamed);
  }
#endif
  const std::string path = unused_name(join_path(folder, "legacy"));
  const int opened = open_descriptor(path, O_RDWR | O_CREAT | O_EXCL, 0600);
  if (opened < 0) {
    fail_system("create a temporary file");
  }
  File file(opened);
  remove_file(path);
  return file;
}

std::optional<File> File::for_reader_marks(const std::string& path) {
#ifdef __linux__
  const int opened = open_descriptor(folder_of(path), O_RDONLY | O_DIRECTORY);
#else
  const int opened = open_descriptor(path, O_RDONLY);
#endif
  return opened < 0 ? std::nullopt : std::optional(File(opened));
}

uint64_t File::most_open() {
  rlimit limit = {};
  return ::getrlimit(RLIMIT_NOFILE, &limit) == 0 ? limit.rlim_cur : 256;
}

// Closing alone would leave the locks to a forked child that has the descriptor too.
File::~File() {
  if (handle_ == kClosed) {
    return;
  }
  if (locker_ != 0) {
#ifdef F_OFD_SETLK
    unlock(0, 0);
#endif
    unclaim();
  }
  close_sparing_host(descriptor(handle_));
}

FileStamp File::stamp() const {
  struct stat status = {};
  if (::fstat(descriptor(handle_), &status) != 0) {
    fail_system("examine it");
  }
  FileStamp stamp = stamp_from(status);
  stamp.id.by_path = by_path_;
  return stamp;
}

size_t File::read_some(uint64_t offset, std::span<uint8_t> into) const {
  size_t done = 0;
  while (done < into.size()) {
    const ssize_t count = retrying([&] {
      return ::pread(descriptor(handle_), &into[done], into.size() - done,
                     static_cast<off_t>(offset + done));
    });
    if (count < 0) {
      fail_system("read");
    }
    if (count == 0) {
      break;
    }
    done += static_cast<size_t>(count);
  }
  return done;
}

void File::write(uint64_t offset, ByteView bytes) const {
  while (!bytes.empty()) {
    const ssize_t count = retrying([&] {
      return ::pwrite(descriptor(handle_), bytes.data(), bytes.size(), static_cast<off_t>(offset));
    });
    if (count <= 0) {
      fail_system("write");
    }
    bytes = bytes.from(static_cast<size_t>(count));
    offset += static_cast<size_t>(count);
  }
}

void File::truncate(uint64_t size) const {
  if (retrying([&] { return ::ftruncate(descriptor(handle_), static_cast<off_t>(size)); }) != 0) {
    fail_system("set the size");
  }
}

void File::sync() const {
#ifdef F_FULLFSYNC
  if (::fcntl(descriptor(handle_), F_FULLFSYNC) == 0) {
    return;
  }
#endif
  if (retrying([&] { return ::fsync(descriptor(handle_)); }) != 0) {
    fail_system("flush to disk");
  }
}

void File::protect_like(const File& other) const {
  struct stat status = {};
  if (::fstat(descriptor(other.handle_), &status) == 0) {
    // Only root can give a file away, but any member can give it to a group. Failing that, our own
    // group gets no more than everyone.
    const bool same_group =
        ::fchown(descriptor(handle_), status.st_uid, status.st_gid) == 0 ||
        ::fchown(descriptor(handle_), static_cast<uid_t>(-1), status.st_gid) == 0;
    const auto mode =
        same_group ? status.st_mode & 0666 : (status.st_mode & 0606) | (status.st_mode & 06) << 3;
    ::fchmod(descriptor(handle_), static_cast<mode_t>(mode));
  }
}

bool File::try_lock(uint64_t offset, uint64_t length, Lock lock) const {
  auto request = lock_request(lock == Lock::shared ? F_RDLCK : F_WRLCK, offset, length);
  if (::fcntl(descriptor(handle_), kSetLock, &request) == 0) {
    locker_ = ::getpid();
    return true;
  }
  if (errno != EAGAIN && errno != EACCES && lock == Lock::exclusive) {
    fail_system("lock it");
  }
  return false;
}

void File::unlock(uint64_t offset, uint64_t length) const noexcept {
  auto request = lock_request(F_UNLCK, offset, length);
  if (locker_ == ::getpid()) {
    ::fcntl(descriptor(handle_), kSetLock, &request);
  }
}

bool File::is_locked(uint64_t offset) const {
  auto request = lock_request(F_WRLCK, offset, 1);
  return ::fcntl(descriptor(handle_), kGetLock, &request) == 0 && request.l_type != F_UNLCK;
}

bool File::try_claim([[maybe_unused]] Lock lock) const {
#ifdef __linux__  // elsewhere flock and byte-range locks are one system, and ours would collide
  locker_ = ::getpid();
  return ::flock(descriptor(handle_), (lock == Lock::shared ? LOCK_SH : LOCK_EX) | LOCK_NB) == 0 ||
         errno != EWOULDBLOCK;
#else
  return true;
#endif
}

void File::unclaim() const noexcept {
  if (locker_ == ::getpid()) {
    ::flock(descriptor(handle_), LOCK_UN);
  }
}

void remove_file(const std::string& path) {
  if (::unlink(path.c_str()) != 0 && errno != ENOENT) {
    fail_system("remove it");
  }
}

void rename_to_new(const std::string& from, const std::string& to) {
  if (::link(from.c_str(), to.c_str()) == 0) {
    if (::unlink(from.c_str()) != 0) {
      const int code = errno;
      ::unlink(to.c_str());
      errno = code;
      fail_system("rename it");
    }
    return;
  }
  // FAT and some shares have no links. Reserve the name, then replace the empty file.
  if (errno != EPERM && errno != ENOTSUP && errno != ENOSYS) {
    fail_system("create it");
  }
  const File reserved(to, File::Access::create);
  if (::rename(from.c_str(), to.c_str()) != 0) {
    const int code = errno;
    ::unlink(to.c_str());
    errno = code;
    fail_system("create it");
  }
}

void rename_over(const std::string& from, const std::string& to) {
  if (::rename(from.c_str(), to.c_str()) != 0) {
    fail_system("replace it");
  }
}

void sync_folder(const std::string& folder) {
  const int opened = open_descriptor(folder, O_RDONLY | O_DIRECTORY);
  if (opened < 0) {
    return;
  }
  const bool synced =
      retrying([&] { return ::fsync(opened); }) == 0 || errno == EINVAL || errno == ENOTSUP;
  const int code = errno;
  ::close(opened);
  if (!synced) {
    errno = code;
    fail_system("flush its folder to disk");
  }
}

}  // namespace legacy
