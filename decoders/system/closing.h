#pragma once

#include <optional>

#include "decoders/system/file_stamp.h"

// On POSIX, closing any descriptor of a file releases all the locks that the process holds on it.
// A SQLite database of the host's that we merely looked at would be left unprotected. So such a
// descriptor is parked: it stays open, and is used again, for as long as the host has the file
// open.
namespace legacy {

// Closes the descriptor now or later.
void close_sparing_host(int descriptor) noexcept;
// A parked descriptor of the file, whose access mode is `mode`.
std::optional<int> take_parked(FileId file, int mode);

}  // namespace legacy
