// For LD_PRELOAD. Counts the calls that change files, and spoils the one numbered FAULT_AT as
// FAULT_KIND says: "fail" it with EIO, fail it and all later writes as if the disk were "full",
// "kill" the process before it, or "tear" it by writing half and then killing the process.
// The kind "no_numbers" is a disk that gives every file the number 0, and keeps few times.
#include <dlfcn.h>
#include <sys/stat.h>
#include <sys/types.h>

#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <string_view>

namespace {

template <class Function>
Function* real(const char* name) {
  return reinterpret_cast<Function*>(dlsym(RTLD_NEXT, name));
}

int calls = 0;

// True if the call is to fail.
template <class Half>
bool strikes(bool needs_room, Half write_half) {
  const char* const at = std::getenv("FAULT_AT");
  const char* const named = std::getenv("FAULT_KIND");
  if (at == nullptr || named == nullptr) {
    return false;
  }
  const std::string_view kind = named;
  const auto past = ++calls - std::strtol(at, nullptr, 10);
  if (past != 0 && !(past > 0 && kind == "full" && needs_room)) {
    return false;
  }
  setenv("FAULT_STRUCK", "yes", 1);
  if (kind == "tear") {
    write_half();
  }
  if (kind == "kill" || kind == "tear") {
    std::raise(SIGKILL);
  }
  errno = kind == "full" ? ENOSPC : EIO;
  return true;
}

template <class... Arguments>
int pass_on(const char* name, Arguments... arguments) {
  return strikes(false, [] {}) ? -1 : real<int(Arguments...)>(name)(arguments...);
}

template <class Subject>
int examine(const char* name, Subject subject, struct stat64* status) {
  const int result = real<int(Subject, struct stat64*)>(name)(subject, status);
  if (const char* const kind = std::getenv("FAULT_KIND");
      result == 0 && kind != nullptr && std::string_view(kind) == "no_numbers") {
    status->st_ino = 0;
    status->st_ctim = status->st_mtim;
  }
  return result;
}

}  // namespace

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name)
extern "C" {

ssize_t pwrite64(int file, const void* bytes, size_t count, off64_t offset) {
  auto* const write = real<decltype(pwrite64)>("pwrite64");
  return strikes(true, [&] { write(file, bytes, count / 2, offset); })
             ? -1
             : write(file, bytes, count, offset);
}

int stat64(const char* path, struct stat64* status) noexcept {
  return examine("stat64", path, status);
}
int fstat64(int file, struct stat64* status) noexcept { return examine("fstat64", file, status); }
int fsync(int file) { return pass_on("fsync", file); }
int ftruncate64(int file, off64_t size) noexcept { return pass_on("ftruncate64", file, size); }
int unlink(const char* path) noexcept { return pass_on("unlink", path); }
int link(const char* from, const char* to) noexcept { return pass_on("link", from, to); }
int rename(const char* from, const char* to) noexcept { return pass_on("rename", from, to); }
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)
