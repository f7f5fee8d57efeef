#pragma once

#include "decoders/base/interrupt.h"
#include "ext/extension/host/host.h"

// No exception crosses into SQLite: every callback runs its work through one of these.
namespace legacy::ext {

// Call only while handling an exception. Each returns SQLite's code for it.
int report_exception(sqlite3* db, char** message) noexcept;
int report_exception(sqlite3* db, sqlite3_context* context) noexcept;

// For work that runs to its end. `target` is where SQLite looks for the message: a `char**`, or a
// function's context.
template <class Target, class Work>
int guarded_whole(sqlite3* db, Target target, Work&& work) noexcept {
  try {
    work();
    return SQLITE_OK;
  } catch (...) {
    return report_exception(db, target);
  }
}

// For work that may be long, and that sqlite3_interrupt may stop.
template <class Target, class Work>
int guarded(sqlite3* db, Target target, Work&& work) noexcept {
  const Interruptible scope(
      [](void* handle) { return is_interrupted(static_cast<sqlite3*>(handle)); }, db);
  return guarded_whole(db, target, work);
}

}  // namespace legacy::ext
