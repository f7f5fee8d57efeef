#include <windows.h>

#include <new>

#include "decoders/system/file.h"
#include "decoders/system/paths.h"

namespace legacy {
namespace {

constexpr DWORD kFullSharing = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE;
constexpr size_t kLargestTransfer = size_t{1} << 24;

[[noreturn]] void fail_system(const char* action) {
  const DWORD code = GetLastError();
  switch (code) {
    case ERROR_NOT_ENOUGH_MEMORY:
    case ERROR_OUTOFMEMORY:
      throw std::bad_alloc();
    case ERROR_FILE_NOT_FOUND:
    case ERROR_PATH_NOT_FOUND:
    case ERROR_INVALID_NAME:
      fail(Fault::missing, "cannot ", action, ": no such file or directory");
    case ERROR_FILE_EXISTS:
    case ERROR_ALREADY_EXISTS:
      fail(Fault::usage, "cannot ", action, ": file exists");
    case ERROR_ACCESS_DENIED:
    case ERROR_WRITE_PROTECT:
      fail(Fault::usage, "cannot ", action, ": permission denied");
    case ERROR_SHARING_VIOLATION:
    case ERROR_LOCK_VIOLATION:
    case ERROR_USER_MAPPED_FILE:
      fail(Fault::busy, "cannot ", action, ": another program has it locked");
    case ERROR_DISK_FULL:
    case ERROR_HANDLE_DISK_FULL:
      fail(Fault::disk_full, "cannot ", action, ": no space left on device");
    default:
      fail(Fault::io, "cannot ", action, ": Windows error ", code);
  }
}

HANDLE native(intptr_t handle) {
  return reinterpret_cast<HANDLE>(handle);  // NOLINT(performance-no-int-to-ptr)
}

// The \\?\ form lifts the limit of 260 characters.
std::wstring wide(const std::string& path) {
  std::wstring name = native_path(path).wstring();
  if (name.size() < MAX_PATH - 12 || name.starts_with(L"\\\\?\\")) {
    return name;
  }
  name = native_path(absolute_path(path)).wstring();
  return name.starts_with(L"\\\\") ? L"\\\\?\\UNC" + name.substr(1) : L"\\\\?\\" + name;
}

intptr_t open_handle(const std::string& path, DWORD access, DWORD disposition, DWORD flags,
                     DWORD sharing = kFullSharing) {
  const std::wstring name = wide(path);
  return reinterpret_cast<intptr_t>(
      CreateFileW(name.c_str(), access, sharing, nullptr, disposition, flags, nullptr));
}

OVERLAPPED position(uint64_t offset) {
  OVERLAPPED at = {};
  at.Offset = static_cast<DWORD>(offset);
  at.OffsetHigh = static_cast<DWORD>(offset >> 32);
  return at;
}

int64_t nanoseconds(LARGE_INTEGER time) {
  constexpr int64_t kTicksTo1970 = 116'444'736'000'000'000;
  constexpr int64_t kLongest = 90'000'000'000'000'000;
  return std::clamp<int64_t>(time.QuadPart - kTicksTo1970, -kLongest, kLongest) * 100;
}

FileStamp stamp_from(HANDLE handle) {
  FileStamp stamp;
  BY_HANDLE_FILE_INFORMATION identity = {};
  FILE_BASIC_INFO times = {};
  if (GetFileType(handle) != FILE_TYPE_DISK || GetFileInformationByHandle(handle, &identity) == 0) {
    stamp.kind = FileStamp::Kind::special;
    return stamp;
  }
  GetFileInformationByHandleEx(handle, FileBasicInfo, &times, sizeof times);
  stamp.id = {identity.dwVolumeSerialNumber,
              uint64_t{identity.nFileIndexHigh} << 32 | identity.nFileIndexLow};
  if ((identity.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY) != 0) {
    stamp.kind = FileStamp::Kind::folder;
  }
  stamp.size = uint64_t{identity.nFileSizeHigh} << 32 | identity.nFileSizeLow;
  stamp.modified = nanoseconds(times.LastWriteTime);
  stamp.changed = nanoseconds(times.ChangeTime);
  return stamp;
}

intptr_t open_regular(const std::string& path, File::Access access) {
  const bool create = access == File::Access::create;
  const bool read = access == File::Access::read;
  if (const auto stamp = system_stamp_of(path); stamp && !create) {
    require_regular(*stamp);
  }
  const intptr_t opened = open_handle(path, read ? GENERIC_READ : GENERIC_READ | GENERIC_WRITE,
                                      create ? CREATE_NEW : OPEN_EXISTING, FILE_ATTRIBUTE_NORMAL);
  if (native(opened) == INVALID_HANDLE_VALUE) {
    fail_system(create ? "create it" : read ? "open it" : "open it for writing");
  }
  return opened;
}

}  // namespace

std::optional<FileStamp> system_stamp_of(const std::string& path) {
  HANDLE handle =
      native(open_handle(path, FILE_READ_ATTRIBUTES, OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS));
  if (handle == INVALID_HANDLE_VALUE) {
    return std::nullopt;
  }
  const FileStamp stamp = stamp_from(handle);
  CloseHandle(handle);
  return told_apart(stamp, path);
}

bool is_out_of_reach(const std::string& path) {
  const std::wstring name = wide(path);
  return GetFileAttributesW(name.c_str()) == INVALID_FILE_ATTRIBUTES &&
         GetLastError() == ERROR_ACCESS_DENIED;
}

std::string real_path(const std::string& path) {
  std::wstring name(32'768, L'\0');
  HANDLE handle =
      native(open_handle(path, FILE_READ_ATTRIBUTES, OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS));
  if (handle == INVALID_HANDLE_VALUE) {
    return path;
  }
  const DWORD length =
      GetFinalPathNameByHandleW(handle, name.data(), static_cast<DWORD>(name.size()), 0);
  CloseHandle(handle);
  if (length == 0 || length >= name.size()) {
    return path;
  }
  name.resize(length);
  std::replace(name.begin(), name.end(), L'\\', L'/');
  return path_text(name.starts_with(L"//?/UNC/") ? name.replace(0, 7, 1, L'/') : name.erase(0, 4));
}

File::File(const std::string& path, Access access) : File(open_regular(path, access)) {
  const FileStamp own = stamp();
  require_regular(own);
  by_path_ = told_apart(own, path).id.by_path;
}

File File::temporary(const std::string& folder) {
  const intptr_t opened =
      open_handle(unused_name(join_path(folder, "legacy")), GENERIC_READ | GENERIC_WRITE,
                  CREATE_NEW, FILE_ATTRIBUTE_TEMPORARY | FILE_FLAG_DELETE_ON_CLOSE, 0);
  if (opened == kClosed) {
    fail_system("create a temporary file");
  }
  return File(opened);
}

std::optional<File> File::for_reader_marks(const std::string& path) {
  const intptr_t opened = open_handle(path, GENERIC_READ, OPEN_EXISTING, FILE_ATTRIBUTE_NORMAL);
  return opened == kClosed ? std::nullopt : std::optional(File(opened));
}

uint64_t File::most_open() { return uint64_t{1} << 24; }

File::~File() {
  if (handle_ != kClosed) {
    CloseHandle(native(handle_));
  }
}

FileStamp File::stamp() const {
  FileStamp stamp = stamp_from(native(handle_));
  stamp.id.by_path = by_path_;
  return stamp;
}

size_t File::read_some(uint64_t offset, std::span<uint8_t> into) const {
  size_t done = 0;
  while (done < into.size()) {
    OVERLAPPED at = position(offset + done);
    DWORD count = 0;
    const auto wanted = static_cast<DWORD>(std::min(into.size() - done, kLargestTransfer));
    if (ReadFile(native(handle_), &into[done], wanted, &count, &at) == 0 &&
        GetLastError() != ERROR_HANDLE_EOF) {
      fail_system("read");
    }
    if (count == 0) {
      break;
    }
    done += count;
  }
  return done;
}

void File::write(uint64_t offset, ByteView bytes) const {
  while (!bytes.empty()) {
    OVERLAPPED at = position(offset);
    DWORD count = 0;
    const auto wanted = static_cast<DWORD>(std::min(bytes.size(), kLargestTransfer));
    if (WriteFile(native(handle_), bytes.data(), wanted, &count, &at) == 0 || count == 0) {
      fail_system("write");
    }
    bytes = bytes.from(count);
    offset += count;
  }
}

void File::truncate(uint64_t size) const {
  LARGE_INTEGER end = {};
  end.QuadPart = static_cast<LONGLONG>(size);
  if (SetFilePointerEx(native(handle_), end, nullptr, FILE_BEGIN) == 0 ||
      SetEndOfFile(native(handle_)) == 0) {
    fail_system("set the size");
  }
}

void File::sync() const {
  if (FlushFileBuffers(native(handle_)) == 0) {
    fail_system("flush to disk");
  }
}

// A new file inherits its folder's access list.
void File::protect_like(const File& /*other*/) const {}

bool File::try_lock(uint64_t offset, uint64_t length, Lock lock) const {
  OVERLAPPED at = position(offset);
  const DWORD flags =
      LOCKFILE_FAIL_IMMEDIATELY | (lock == Lock::exclusive ? LOCKFILE_EXCLUSIVE_LOCK : 0);
  return LockFileEx(native(handle_), flags, 0, static_cast<DWORD>(length),
                    static_cast<DWORD>(length >> 32), &at) != 0;
}

void File::unlock(uint64_t offset, uint64_t length) const noexcept {
  OVERLAPPED at = position(offset);
  UnlockFileEx(native(handle_), 0, static_cast<DWORD>(length), static_cast<DWORD>(length >> 32),
               &at);
}

bool File::is_locked(uint64_t offset) const {
  if (!try_lock(offset, 1, Lock::exclusive)) {
    return GetLastError() == ERROR_LOCK_VIOLATION || GetLastError() == ERROR_IO_PENDING;
  }
  unlock(offset, 1);
  return false;
}

// Windows programs claim a table through the sharing mode, which opening has already met.
// NOLINTNEXTLINE(readability-convert-member-functions-to-static): it is not on POSIX
bool File::try_claim(Lock /*lock*/) const { return true; }
void File::unclaim() const noexcept {}

// A deleted file keeps its name for as long as anything has it open, so it is renamed first.
void remove_file(const std::string& path) {
  const std::wstring name = wide(path);
  const std::wstring aside = wide(unused_name(path));
  const bool moved = MoveFileW(name.c_str(), aside.c_str()) != 0;
  if (DeleteFileW(moved ? aside.c_str() : name.c_str()) == 0 &&
      GetLastError() != ERROR_FILE_NOT_FOUND) {
    fail_system("remove it");
  }
}

void rename_to_new(const std::string& from, const std::string& to) {
  const std::wstring old_name = wide(from);
  const std::wstring new_name = wide(to);
  if (MoveFileExW(old_name.c_str(), new_name.c_str(), MOVEFILE_WRITE_THROUGH) == 0) {
    fail_system("create it");
  }
}

void rename_over(const std::string& from, const std::string& to) {
  const std::wstring old_name = wide(from);
  const std::wstring new_name = wide(to);
  if (MoveFileExW(old_name.c_str(), new_name.c_str(),
                  MOVEFILE_REPLACE_EXISTING | MOVEFILE_WRITE_THROUGH) == 0) {
    if (GetLastError() == ERROR_ACCESS_DENIED) {
      fail(Fault::busy, "it is locked: another statement or program has it open");
    }
    fail_system("replace it");
  }
}

// Flushing a file also flushes its directory entry.
void sync_folder(const std::string& /*folder*/) {}

}  // namespace legacy
