#pragma once

#include <cstdint>
#include <exception>
#include <utility>

// Lets the user stop any long loop. It is no Error, so that nothing takes it for a fault of a file.
namespace legacy {

struct Interrupted : std::exception {
  const char* what() const noexcept override { return "interrupted"; }
};

// While one lives, may_stop on this thread consults it.
class Interruptible {
 public:
  using IsAsked = bool (*)(void* subject);

  Interruptible(IsAsked is_asked, void* subject)
      : is_asked_(is_asked), subject_(subject), outer_(std::exchange(innermost, this)) {}
  Interruptible(const Interruptible&) = delete;
  Interruptible& operator=(const Interruptible&) = delete;
  ~Interruptible() { innermost = outer_; }

  static void stop_if_asked() {
    if (const Interruptible* scope = innermost;
        scope != nullptr && scope->is_asked_(scope->subject_)) {
      throw Interrupted();
    }
  }

 private:
  static inline thread_local const Interruptible* innermost = nullptr;

  IsAsked is_asked_;
  void* subject_;
  const Interruptible* outer_;
};

// For each round of a loop whose length a file or folder decides. It may throw Interrupted, so it
// has no place in a commit or a rollback. Asking can take a microsecond, so most calls do not.
inline void may_stop() {
  constexpr unsigned kCallsForEachLook = 64;
  static thread_local unsigned calls = 0;
  if (++calls % kCallsForEachLook == 0) {
    Interruptible::stop_if_asked();
  }
}

// For a loop whose rounds take nanoseconds.
inline void may_stop_at(uint64_t round) {
  if (round % 64 == 63) {
    may_stop();
  }
}

}  // namespace legacy
