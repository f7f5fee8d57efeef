#include <sys/mman.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <csignal>
#include <limits>
#include <mutex>

#include "decoders/system/file.h"
#include "decoders/system/mapping.h"
#include "decoders/system/process.h"

namespace legacy {

// One mapping as the signal handler sees it. Guards are reused but never freed, so the handler
// can walk their list without a lock.
struct Mapping::Guard {
  std::atomic<uint8_t*> start = nullptr;
  std::atomic<size_t> size = 0;
  std::atomic<bool> lost = false;
  Guard* next = nullptr;
  Guard* next_free = nullptr;
};

namespace {

std::atomic<Mapping::Guard*> all_guards = nullptr;
std::mutex guards_mutex;
Mapping::Guard* free_guards = nullptr;
struct sigaction earlier_handler = {};

bool replace_with_zeros(uintptr_t address) {
  for (Mapping::Guard* guard = all_guards; guard != nullptr; guard = guard->next) {
    uint8_t* const start = guard->start;
    const size_t size = guard->size;
    // Reading `start` again rules out a guard that changed hands between the two loads.
    if (start != nullptr && address - reinterpret_cast<uintptr_t>(start) < size &&
        guard->start == start) {
      guard->lost = true;
      return ::mmap(start, size, PROT_READ, MAP_PRIVATE | MAP_ANON | MAP_FIXED, -1, 0) == start;
    }
  }
  return false;
}

bool is_no_handler(const struct sigaction& action) {
  return action.sa_handler == SIG_DFL || action.sa_handler == SIG_IGN;
}

void pass_on(int signal, siginfo_t* info, void* context, bool is_fault) {
  if (earlier_handler.sa_handler == SIG_IGN && !is_fault) {
    return;
  }
  const bool is_default = is_no_handler(earlier_handler);
  if (is_default || (static_cast<unsigned>(earlier_handler.sa_flags) & SA_RESETHAND) != 0) {
    std::signal(signal, SIG_DFL);
  }
  if (is_default) {
    std::raise(signal);
  } else if ((earlier_handler.sa_flags & SA_SIGINFO) != 0) {
    earlier_handler.sa_sigaction(signal, info, context);
  } else {
    earlier_handler.sa_handler(signal);
  }
}

void on_bus_error(int signal, siginfo_t* info, void* context) {
  const int saved_errno = errno;
  const bool is_fault =
      info->si_code == BUS_ADRERR || info->si_code == BUS_OBJERR || info->si_code == BUS_ADRALN;
  if (!is_fault || !replace_with_zeros(reinterpret_cast<uintptr_t>(info->si_addr))) {
    pass_on(signal, info, context, is_fault);
  }
  errno = saved_errno;
}

bool install_handler() {
  // Another handler may chain to ours, so this code must stay when the host unloads the library.
  keep_library_loaded();
  struct sigaction action = {};
  action.sa_sigaction = on_bus_error;
  action.sa_flags = SA_SIGINFO | SA_ONSTACK | SA_RESTART;
  sigemptyset(&action.sa_mask);
  return ::sigaction(SIGBUS, nullptr, &earlier_handler) == 0 &&
         ::sigaction(SIGBUS, &action, nullptr) == 0;
}

Mapping::Guard* take_guard() {
  const std::lock_guard lock(guards_mutex);
  if (free_guards != nullptr) {
    return std::exchange(free_guards, free_guards->next_free);
  }
  auto* guard = new Mapping::Guard;
  guard->next = all_guards;
  all_guards = guard;
  return guard;
}

}  // namespace

// A later handler is not displaced: it may pass faults on to ours, which would pass them back.
bool Mapping::are_guarded() {
  static bool ever_installed = false;
  const std::lock_guard lock(guards_mutex);
  struct sigaction current = {};
  if (::sigaction(SIGBUS, nullptr, &current) != 0) {
    return false;
  }
  if (current.sa_sigaction == on_bus_error) {
    // A host that saves and restores the handler with signal() loses the flag.
    return (current.sa_flags & SA_SIGINFO) != 0;
  }
  return (!std::exchange(ever_installed, true) || is_no_handler(current)) && install_handler();
}

std::unique_ptr<Mapping> Mapping::create(const File& file, const std::string& /*path*/,
                                         uint64_t size) {
  if (!are_guarded() || size == 0 || size > std::numeric_limits<size_t>::max() / 4) {
    return nullptr;
  }
  std::unique_ptr<Mapping> mapping(new Mapping);
  mapping->guard_ = take_guard();
  const auto length = static_cast<size_t>(size);
  void* start = ::mmap(nullptr, length, PROT_READ, MAP_SHARED, static_cast<int>(file.handle()), 0);
  if (start == MAP_FAILED) {  // NOLINT(performance-no-int-to-ptr)
    return nullptr;
  }
  mapping->bytes_ = {static_cast<uint8_t*>(start), length};
  mapping->guard_->lost = false;
  mapping->guard_->size = length;
  mapping->guard_->start = static_cast<uint8_t*>(start);
  return mapping;
}

Mapping::~Mapping() {
  if (guard_ == nullptr) {
    return;
  }
  if (uint8_t* start = guard_->start.exchange(nullptr)) {
    // Given part of a page, TSan remembers it, and sees a race with a library loaded there later.
    const auto page = static_cast<size_t>(::sysconf(_SC_PAGESIZE));
    ::munmap(start, (bytes_.size() + page - 1) / page * page);
  }
  const std::lock_guard lock(guards_mutex);
  guard_->next_free = std::exchange(free_guards, guard_);
}

bool Mapping::is_lost() const { return guard_->lost; }

}  // namespace legacy
