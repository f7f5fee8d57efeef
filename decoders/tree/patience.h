#pragma once

#include <chrono>
#include <optional>
#include <string>

#include "decoders/system/file_stamp.h"

namespace legacy {

// A file that contradicts itself may only be in the middle of its own program's write. This waits
// for it, but never for one that has lain unchanged for `quiet`, and for a second at most.
class Patience {
 public:
  Patience(const std::string& path, std::chrono::milliseconds quiet) : path_(path), quiet_(quiet) {}

  // True if the file is worth another look.
  bool waits();

 private:
  const std::string& path_;
  std::chrono::milliseconds quiet_;
  std::optional<FileStamp> seen_;
  std::chrono::steady_clock::time_point deadline_;
};

// Some programs count a record before they append it. True if the file has `size` bytes by now, or
// gets them in a moment.
bool grows_to(const std::string& path, uint64_t size);

}  // namespace legacy
