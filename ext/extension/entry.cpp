#ifdef _WIN32
#define SQLITE_LEGACY_API  // legacy.def names the exports
#else
#define SQLITE_LEGACY_API __attribute__((visibility("default")))
#endif

#include "decoders/catalog/formats.h"
#include "decoders/system/process.h"
#include "ext/extension/functions/functions.h"
#include "ext/extension/host/earlier_load.h"
#include "ext/extension/host/guard.h"
#include "ext/extension/sqlite_legacy.h"
#include "ext/extension/table/module.h"

namespace legacy::ext {
namespace {

void register_all(const std::shared_ptr<Connection>& connection) {
  try {
    register_scalar_functions(connection);
    for (const Format* format : modules()) {
      register_module(connection, *format);
    }
    register_listings(connection);
    register_last_error(connection);
    // Last, since it is the sign of a whole load.
    register_version(connection->db);
  } catch (const std::exception&) {
    // SQLite unloads a library that fails, and does not let a running statement remove a function.
    keep_library_loaded();
    throw;
  }
  connection->is_registered = true;
}

// Registering again would leave the open tables with one Connection and the functions with another.
void load_once(sqlite3* db, const std::shared_ptr<void>& host, bool read_only) {
  static WeakCache<sqlite3*, Connection> connections;
  const auto connection = connections.find(db, [&](const std::shared_ptr<Connection>& known) {
    return known ? known : std::make_shared<Connection>(host, db, read_only);
  });
  require_same_load({connection->read_only}, {read_only});
  if (connection->is_registered) {
    return;
  }
  if (const std::optional<Load> earlier = find_earlier_load(db)) {
    require_same_load(*earlier, {read_only});
  } else {
    register_all(connection);
  }
}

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
  return guarded_whole(db, error, [&] {
    if (sqlite3_libversion_number() < kOldestHost) {
      fail(Fault::unsupported, "sqlite-legacy needs SQLite 3.37 or later; this is ",
           sqlite3_libversion());
    }
    load_once(db, host, read_only);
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
