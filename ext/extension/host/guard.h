#pragma once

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

}  // namespace legacy::ext
