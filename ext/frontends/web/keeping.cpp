#include "ext/frontends/web/keeping.h"

#include "decoders/base/error.h"
#include "ext/frontends/support/errors.h"

namespace frontend {
namespace {

void copy_schema(const Database& from, const char* from_schema, const Database& to,
                 const char* to_schema) {
  sqlite3_backup* const backup = sqlite3_backup_init(to.get(), to_schema, from.get(), from_schema);
  if (backup == nullptr) {
    to.fail();
  }
  const int code = sqlite3_backup_step(backup, -1);
  sqlite3_backup_finish(backup);
  if (code != SQLITE_DONE) {
    throw SourceError(sqlite3_errstr(code));
  }
}

}  // namespace

void keep(const Database& database, const std::string& path) {
  for (const char* schema : {"main", "temp"}) {
    copy_schema(database, schema, Database(legacy::concat(path, '.', schema)), "main");
  }
}

void restore(Database& database, const std::string& path) {
  for (const char* schema : {"main", "temp"}) {
    copy_schema(Database(legacy::concat(path, '.', schema)), "main", database, schema);
  }
}

}  // namespace frontend
