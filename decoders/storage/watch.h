#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <vector>

#include "decoders/storage/file.h"

namespace legacy {

// For a time of a FileStamp. On a disk that counts in seconds, two of those are recent.
bool is_recent(int64_t time, std::chrono::nanoseconds within);
// File times advance in steps, so a change soon after another can leave the stamp as it was.
bool may_change_unseen(const FileStamp& stamp);

// Tells whether files may have changed. Add each one before reading it.
class Watch {
 public:
  // The file need not exist; its appearing is a change.
  void add(const std::string& path);
  // Makes is_unchanged false from now on.
  void distrust() { trusted_ = false; }
  bool is_unchanged() const;

 private:
  struct Entry {
    std::string path;
    std::optional<FileStamp> stamp;
  };

  std::vector<Entry> entries_;
  bool trusted_ = true;
};

}  // namespace legacy
