#include "ext/extension/host/guard.h"

#include <new>

#include "decoders/base/error.h"
#include "ext/extension/host/last_error.h"
#include "ext/extension/host/sqlite_error.h"

namespace legacy::ext {
namespace {

// A damaged file is not SQLITE_CORRUPT: hosts take that to be about their own database.
int code_of(Fault fault) {
  switch (fault) {
    case Fault::io:
      return SQLITE_IOERR;
    case Fault::disk_full:
      return SQLITE_FULL;
    case Fault::busy:
      return SQLITE_BUSY;
    case Fault::read_only:
      return SQLITE_READONLY;
    case Fault::constraint:
      return SQLITE_CONSTRAINT;
    case Fault::too_big:
      return SQLITE_TOOBIG;
    default:
      return SQLITE_ERROR;
  }
}

struct Failure {
  int code;
  const char* message;  // lives as long as the exception is being handled
};

Failure current_failure(sqlite3* db) noexcept {
  try {
    throw;
  } catch (const Error& error) {
    keep_as_last_error(db, error);
    return {code_of(error.fault()), error.what()};
  } catch (const SqliteError& error) {
    keep_as_last_error(db, error);
    return {error.code(), error.what()};
  } catch (const Interrupted& stop) {
    return {SQLITE_INTERRUPT, stop.what()};
  } catch (const std::bad_alloc&) {
    return {SQLITE_NOMEM, "out of memory"};
  } catch (const std::exception& error) {
    return {SQLITE_INTERNAL, error.what()};
  } catch (...) {
    return {SQLITE_INTERNAL, "unknown exception"};
  }
}

}  // namespace

int report_exception(sqlite3* db, char** message) noexcept {
  const Failure failure = current_failure(db);
  if (message != nullptr) {
    sqlite3_free(*message);
    *message = sqlite3_mprintf("%s", failure.message);
  }
  return failure.code;
}

int report_exception(sqlite3* db, sqlite3_context* context) noexcept {
  const Failure failure = current_failure(db);
  sqlite3_result_error(context, failure.message, -1);
  sqlite3_result_error_code(context, failure.code);
  return failure.code;
}

}  // namespace legacy::ext
