#pragma once

#include <optional>
#include <string>
#include <vector>

#include "decoders/system/file_stamp.h"

namespace legacy {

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
