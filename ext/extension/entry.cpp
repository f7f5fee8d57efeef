#ifdef _WIN32
#define SQLITE_LEGACY_API  // legacy.def names the exports
#else
#define SQLITE_LEGACY_API __attribute__((visibility("default")))
#endif

#include "decoders/catalog/formats.h"
#include "ext/extension/functions/functions.h"
#include "ext/extension/host/guard.h"
#include "ext/extension/sqlite_legacy.h"
#include "ext/extension/table/module.h"

namespace legacy::ext {
namespace {

int load(sqlite3* db, char** error, const sqlite3_api_routines* api, bool read_only) {
  if (api == nullptr) {
    return SQLITE_MISUSE;
  }
  std::shared_ptr<void> host;
  try {
    host = adopt_host(api);
  } catch (const std::exception&) {
    return SQLITE_NOMEM;
  }
  if (!host) {
    if (error != nullptr) {
      *error = api->mprintf(
          "sqlite-legacy is already in use by another copy of SQLite in this process; for this "
          "one, load a copy of the library's file from another folder");
    }
    return SQLITE_ERROR;
  }
  return guarded(error, [&] {
    if (sqlite3_libversion_number() < kOldestHost) {
      fail(Fault::unsupported, "sqlite-legacy needs SQLite 3.37 or later; this is ",
           sqlite3_libversion());
    }
    const auto connection = std::make_shared<Connection>();
    connection->host = host;
    connection->db = db;
    connection->read_only = read_only;
    for (const Format* format : formats()) {
      register_module(connection, *format);
    }
    register_scalar_functions(connection);
    if (!read_only) {
      register_listings(connection);
    }
  });
}

}  // namespace
}  // namespace legacy::ext

int sqlite3_legacy_init(sqlite3* db, char** error, const sqlite3_api_routines* api) {
  return legacy::ext::load(db, error, api, false);
}

int sqlite3_legacyread_init(sqlite3* db, char** error, const sqlite3_api_routines* api) {
  return legacy::ext::load(db, error, api, true);
}
