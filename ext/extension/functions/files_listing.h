#pragma once

#include <string>

#include "decoders/catalog/account.h"

namespace legacy::ext {

// For a file or folder that looks like data, but gives no table nor a table's error: its path, and
// the way out. Else empty. It looks into a folder that was not entered.
std::string warning_about(const AccountedFile& file, const Options& options);

}  // namespace legacy::ext
