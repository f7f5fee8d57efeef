#pragma once

#include <memory>

#include "decoders/system/file.h"

namespace legacy {

// Holds a file that its owner can open again. SQLite closes a statement's cursors only at its end,
// so a long UNION would use up the process's descriptors: past a share of those, filling a slot
// empties the oldest one, on whichever thread that is.
class FileSlot {
 public:
  FileSlot() = default;
  FileSlot(const FileSlot&) = delete;
  FileSlot& operator=(const FileSlot&) = delete;
  ~FileSlot() { empty(); }

  // The file stays open at least as long as the result of these two lives.
  std::shared_ptr<const File> fill(File file);
  std::shared_ptr<const File> file() const { return file_.lock(); }
  bool is_empty() const { return file_.expired(); }

 private:
  void empty() noexcept;

  std::weak_ptr<const File> file_;
};

}  // namespace legacy
