#pragma once

#include <memory>
#include <optional>
#include <string>

#include "decoders/system/file.h"

namespace legacy {

// One writer's hold on a file that is changed by putting another in its place. The file need not
// exist.
class Replacement {
 public:
  // Through links, and the same before and after the file is made.
  static std::string place_of(const std::string& path);

  // Takes the lock and reads the file. `place` is from place_of.
  explicit Replacement(std::string place);
  Replacement(const Replacement&) = delete;
  Replacement& operator=(const Replacement&) = delete;
  ~Replacement();

  // Null if there was no file.
  const std::shared_ptr<const std::string>& original() const { return original_; }
  // Of what is there now.
  const std::optional<FileStamp>& stamp() const { return stamp_; }
  // Durably, and in one step. It fails if a program that ignores the lock has changed the file.
  void put(std::string_view content);
  // Undoes that.
  void restore();

 private:
  void require_untouched() const;
  void keep_old_file();

  std::string place_;
  std::shared_ptr<const std::string> original_;
  std::optional<File> file_;  // what is there now, locked
  std::optional<FileStamp> stamp_;
  bool is_replaced_ = false;
  // A second name for the old file, where the disk allows one, so that restoring it needs no room.
  std::string spare_name_;
};

}  // namespace legacy
