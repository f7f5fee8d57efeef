#include "ext/extension/host/last_error.h"

#include "decoders/base/weak_cache.h"

namespace legacy::ext {
namespace {

WeakCache<sqlite3*, LastError>& last_errors() {
  static WeakCache<sqlite3*, LastError> errors;
  return errors;
}

}  // namespace

std::shared_ptr<LastError> last_error_of(sqlite3* db) {
  return last_errors().find(db, [](const std::shared_ptr<LastError>& known) {
    return known ? known : std::make_shared<LastError>();
  });
}

void keep_as_last_error(sqlite3* db, const Error& error) noexcept {
  if (const std::shared_ptr<LastError> last = last_errors().known(db)) {
    *last = error;
  }
}

}  // namespace legacy::ext
