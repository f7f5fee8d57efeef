#pragma once

#include <cstdint>
#include <functional>
#include <thread>

#ifndef _WIN32
#include <unistd.h>

#include <csignal>
#endif

namespace legacy {

// From now on, the host's unloading of this library leaves its code in place.
void keep_library_loaded() noexcept;

// Changes in a forked child.
inline int64_t process_number() {
#ifdef _WIN32
  return 1;
#else
  return ::getpid();
#endif
}

// A thread on which none of the host's signal handlers will run.
inline std::thread start_quiet_thread(std::function<void()> work) {
#ifndef _WIN32
  struct AllBlocked {
    AllBlocked() {
      sigset_t all;
      sigfillset(&all);
      pthread_sigmask(SIG_SETMASK, &all, &before);
    }
    ~AllBlocked() { pthread_sigmask(SIG_SETMASK, &before, nullptr); }
    sigset_t before{};
  } const blocked;
#endif
  return std::thread(std::move(work));
}

}  // namespace legacy
