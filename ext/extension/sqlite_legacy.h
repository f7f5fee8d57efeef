/* For linking sqlite-legacy into an application. Before opening a database, call
 *
 *   sqlite3_auto_extension((void (*)(void))sqlite3_legacy_init);
 */
#ifndef SQLITE_LEGACY_H
#define SQLITE_LEGACY_H

#include <sqlite3.h>

#ifndef SQLITE_LEGACY_API
#define SQLITE_LEGACY_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* Registers every module and function. */
SQLITE_LEGACY_API int sqlite3_legacy_init(sqlite3* db, char** error,
                                          const sqlite3_api_routines* api);

/* Registers the modules read-only, and no function that takes a path. */
SQLITE_LEGACY_API int sqlite3_legacyread_init(sqlite3* db, char** error,
                                              const sqlite3_api_routines* api);

#ifdef __cplusplus
}
#endif

#endif
