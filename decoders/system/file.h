#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <utility>

#include "decoders/base/bytes.h"
#include "decoders/system/file_stamp.h"

// The operating system's files. Paths are UTF-8. file_posix.cpp and file_windows.cpp implement it.
namespace legacy {

// Nothing if there is no such file. Location::stamp also looks into zips.
std::optional<FileStamp> system_stamp_of(const std::string& path);

// True if stamp_of gives nothing although the file may be there, as in a forbidden folder.
bool is_out_of_reach(const std::string& path);

// With links resolved and `/` between names; the path as it is if that fails.
std::string real_path(const std::string& path);

inline FileStamp told_apart(FileStamp stamp, const std::string& path) {
  stamp.id.by_path = lacks_number(stamp) ? number_for_path(real_path(path)) : 0;
  return stamp;
}

class File {
 public:
  enum class Access : uint8_t { read, write, create };
  enum class Lock : uint8_t { shared, exclusive };

  // Refuses anything but a regular file, without blocking. Other programs keep full access.
  File(const std::string& path, Access access);
  // A file in `folder` that no one else can open, and that vanishes when it is closed, also by a
  // crash.
  static File temporary(const std::string& folder);
  // What readers of `path` lock to show that they are there, chosen so that no other program's
  // lock can meet theirs. Nothing if it cannot be opened.
  static std::optional<File> for_reader_marks(const std::string& path);

  // How many files the process may have open.
  static uint64_t most_open();

  File(File&& other) noexcept { *this = std::move(other); }
  File& operator=(File&& other) noexcept {
    std::swap(handle_, other.handle_);
    std::swap(locker_, other.locker_);
    std::swap(by_path_, other.by_path_);
    return *this;
  }
  // Releases its own locks, and none of the host's.
  ~File();

  FileStamp stamp() const;
  // Returns how many bytes there were; fewer than asked only at the end of the file.
  size_t read_some(uint64_t offset, std::span<uint8_t> into) const;
  void read(uint64_t offset, std::span<uint8_t> into) const {
    if (read_some(offset, into) < into.size()) {
      fail_cut_short();
    }
  }
  void write(uint64_t offset, ByteView bytes) const;
  void truncate(uint64_t size) const;
  void sync() const;
  // Gives this file the permissions of the other, whose content it will hold.
  void protect_like(const File& other) const;

  // Byte-range locks belong to this File, not to the process, and never wait.
  bool try_lock(uint64_t offset, uint64_t length, Lock lock) const;
  void unlock(uint64_t offset, uint64_t length) const noexcept;
  bool is_locked(uint64_t offset) const;
  // The whole-file lock by which xBase programs on Unix open a table shared or exclusively.
  bool try_claim(Lock lock) const;
  void unclaim() const noexcept;

  intptr_t handle() const { return handle_; }

  [[noreturn]] static void fail_cut_short() {
    fail(Fault::io, "the file was cut short while it was being read; run the statement again");
  }

#ifdef _WIN32
  static constexpr bool kLocksBlockReading = true;
  static constexpr bool kMayBeReplacedWhileOpen = false;
#else
  static constexpr bool kLocksBlockReading = false;
  static constexpr bool kMayBeReplacedWhileOpen = true;
#endif

 private:
  static constexpr intptr_t kClosed = -1;
  explicit File(intptr_t handle) : handle_(handle) {}

  intptr_t handle_ = kClosed;
  uint64_t by_path_ = 0;        // as in FileId
  mutable int64_t locker_ = 0;  // POSIX: the process that took a lock, since a fork shares it
};

// No error if it is already gone.
void remove_file(const std::string& path);
// Fails if `to` exists.
void rename_to_new(const std::string& from, const std::string& to);
// Replaces `to` in one step. On Windows that is Fault::busy while anything has it open.
void rename_over(const std::string& from, const std::string& to);
// Makes the creation or removal of files in the folder durable.
void sync_folder(const std::string& folder);

}  // namespace legacy
