#pragma once

#include "decoders/base/interrupt.h"
#include "ext/extension/host/host.h"

// No exception crosses into SQLite: every callback runs its work through one of these.
namespace legacy::ext {

// Call only while handling an exception. Each returns SQLite's code for it.
int report_exception(char** message) noexcept;
int report_exception(sqlite3_context* context) noexcept;

// `target` is where SQLite looks for the message: a `char**`, or a function's context.
template <class Target, class Work>
int guarded(Target target, Work&& work) noexcept {
  try {
    work();
    return SQLITE_OK;
  } catch (...) {
    return report_exception(target);
  }
}

// For work that may be long, and that sqlite3_interrupt may stop.
template <class Target, class Work>
int guarded(sqlite3* db, Target target, Work&& work) noexcept {
  const Interruptible scope(
      [](void* handle) { return is_interrupted(static_cast<sqlite3*>(handle)); }, db);
  return guarded(target, work);
}

}  // namespace legacy::ext
