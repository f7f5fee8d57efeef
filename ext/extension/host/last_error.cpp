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

void keep_as_last_error(sqlite3* db, const SqliteError& error) noexcept try {
  constexpr std::pair<int, Fault> kFaults[] = {
      {SQLITE_IOERR, Fault::io},           {SQLITE_FULL, Fault::disk_full},
      {SQLITE_BUSY, Fault::busy},          {SQLITE_LOCKED, Fault::busy},
      {SQLITE_READONLY, Fault::read_only}, {SQLITE_CONSTRAINT, Fault::constraint},
      {SQLITE_TOOBIG, Fault::too_big}};
  const auto* known = std::find_if(std::begin(kFaults), std::end(kFaults), [&](const auto& each) {
    return each.first == (error.code() & 0xFF);
  });
  const std::shared_ptr<LastError> last = last_errors().known(db);
  if (last && error.code() != SQLITE_INTERRUPT &&
      (!*last || std::string_view((*last)->what()) != error.what())) {
    *last = Error(known != std::end(kFaults) ? known->second : Fault::usage, error.what());
  }
} catch (const std::exception&) {
  return;  // there is no memory to keep it in
}

}  // namespace legacy::ext
