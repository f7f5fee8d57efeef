// usage: old_host LIBRARY. Loads it as SQLite 3.36 would, with only the routines that a refusal
// needs, and prints the message.
#define SQLITE_CORE
#include <dlfcn.h>
#include <sqlite3ext.h>

#include <cstdio>

int main(int count, char** arguments) {
  sqlite3_api_routines api = {};
  api.libversion_number = [] { return 3'036'000; };
  api.libversion = [] { return "3.36.0"; };
  api.mprintf = sqlite3_mprintf;
  api.free = sqlite3_free;
  void* library = count > 1 ? dlopen(arguments[1], RTLD_NOW) : nullptr;
  if (library == nullptr) {
    return 2;
  }
  char* error = nullptr;
  const int code = reinterpret_cast<sqlite3_loadext_entry>(dlsym(library, "sqlite3_legacy_init"))(
      nullptr, &error, &api);
  std::printf("%d %s\n", code, error != nullptr ? error : "");
  sqlite3_free(error);
  return 0;
}
