// What the runner needs under WebAssembly. That loads no libraries, so its SQLite gets the
// extension that is linked in. Nor has it locks or links, which the scripts need to write their own
// tables.
#include <fcntl.h>
#include <sqlite3.h>

#include <cerrno>
#include <cstdarg>
#include <string_view>

#include "ext/extension/sqlite_legacy.h"

extern "C" {

void* __wrap_dlopen(const char* /*path*/, int /*flags*/) {
  return reinterpret_cast<void*>(&sqlite3_legacy_init);
}

void* __wrap_dlsym(void* /*library*/, const char* symbol) {
  const std::string_view name = symbol;
  return name == "sqlite3_legacyread_init" ? reinterpret_cast<void*>(&sqlite3_legacyread_init)
         : name == "sqlite3_legacy_init"   ? reinterpret_cast<void*>(&sqlite3_legacy_init)
                                           : nullptr;
}

int __wrap_dlclose(void* /*library*/) { return 0; }

int __wrap_link(const char* /*from*/, const char* /*to*/) {
  errno = EPERM;
  return -1;
}

// Every lock is granted, and none is ever met.
int __wrap_fcntl(int /*descriptor*/, int command, ...) {
  if (command == F_GETLK || command == F_OFD_GETLK) {
    va_list arguments;
    va_start(arguments, command);
    va_arg(arguments, struct flock*)->l_type = F_UNLCK;
    va_end(arguments);
  }
  return 0;
}
}
