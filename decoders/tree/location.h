#pragma once

#include <optional>
#include <string>
#include <vector>

#include "decoders/tree/zip.h"

namespace legacy {

// Where a path leads: to the disk, or into a zip. A file whose name ends in .zip is a read-only
// folder too, as in data.zip/2024/sales.dbf. Nothing else needs to tell the two apart.
class Location {
 public:
  explicit Location(std::string path);

  // Nothing if there is no such file. Throws if the path leads into a zip that cannot be read.
  std::optional<FileStamp> stamp() const;
  // A file that holds others.
  bool is_archive() const { return as_folder_ && !in_zip_; }
  // That, or a folder.
  bool holds_files() const;
  // False for an archive, and for whatever lies or would lie in one.
  bool can_be_written() const { return !as_folder_; }

  // A zip may not say how its names are encoded, so a member's path has several spellings. This is
  // the one that listings give or, with an `encoding`, the one that goes with that.
  std::string spelled(const Encoding* encoding = nullptr) const;
  // Of an archive: the members that no path leads to.
  std::vector<StrayMember> strays() const {
    return as_folder_ ? as_folder_->strays() : std::vector<StrayMember>();
  }
  // Of the files that it holds, sorted. Nothing if it cannot be listed.
  std::optional<std::vector<std::string>> names() const;
  SourcePtr source(ReadAccess access) const;
  // With ordinary reads, and no check of a CRC.
  std::shared_ptr<Stream> stream() const;

 private:
  std::string path_;
  std::optional<ZipPath> in_zip_;
  std::optional<ZipPath> as_folder_;  // the same, or the top of the zip that the path names
};

// For a path that is used once.
inline std::optional<FileStamp> stamp_of(const std::string& path) { return Location(path).stamp(); }
// That of no file if there is none.
inline FileId id_of(const std::string& path) { return stamp_of(path).value_or(FileStamp()).id; }
inline SourcePtr file_source(const std::string& path, ReadAccess access) {
  return Location(path).source(access);
}
inline std::shared_ptr<Stream> file_stream(const std::string& path) {
  return Location(path).stream();
}
bool is_folder(const std::string& path);
// Throws if it cannot be listed.
std::vector<std::string> list_folder(const std::string& folder);

}  // namespace legacy
