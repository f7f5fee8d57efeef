#pragma once

#include <memory>
#include <optional>

#include "decoders/base/error.h"
#include "ext/extension/host/host.h"
#include "ext/extension/host/sqlite_error.h"

namespace legacy::ext {

// What legacy_last_error() tells.
using LastError = std::optional<Error>;

// A connection's errors are kept for as long as somebody holds this.
std::shared_ptr<LastError> last_error_of(sqlite3* db);
void keep_as_last_error(sqlite3* db, const Error& error) noexcept;
// For one of our functions that SQLite failed. It may just be handing back an error of ours.
void keep_as_last_error(sqlite3* db, const SqliteError& error) noexcept;

}  // namespace legacy::ext
