#pragma once

#include <optional>
#include <string>

#include "decoders/system/file_slot.h"

namespace legacy {

// A shared lock, which no other program uses, by which a reader holds off this library's commits.
class ReaderMark {
 public:
  // It never waits, and does without the lock where that cannot be had.
  ReaderMark(std::string real_path, FileId id);

  // The lock may have been given up to spare a descriptor.
  bool has_lapsed() const { return was_made_ && slot_.is_empty(); }
  // Makes it again. False if the file has changed meanwhile.
  bool renew();
  // The file's, when the mark was made.
  const std::optional<FileStamp>& stamp() const { return stamp_; }

  // `own` is the asker's own mark, or null.
  static bool are_others_on(const std::string& real_path, FileId id, ReaderMark* own);

 private:
  std::string path_;
  FileId id_;
  FileSlot slot_;
  bool was_made_ = false;
  std::optional<FileStamp> stamp_;
};

}  // namespace legacy
