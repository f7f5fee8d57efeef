#pragma once

#include <optional>
#include <string>
#include <vector>

#include "decoders/streams/source.h"
#include "decoders/system/file_stamp.h"

namespace legacy {

// A place in a zip, which need not exist. Its methods throw if the zip cannot be read.
struct ZipPath {
  // Nothing unless a part of the path ends in .zip, names a file, and is followed by a separator.
  static std::optional<ZipPath> of(const std::string& path);

  std::optional<FileStamp> member_stamp() const;
  // Nothing if the zip has no such folder.
  std::optional<std::vector<std::string>> member_names() const;
  SourcePtr member_source(ReadAccess access) const;
  // With no check of the CRC.
  std::shared_ptr<Stream> member_stream() const;

  std::string zip;
  FileStamp stamp;                    // the zip's
  std::optional<std::string> member;  // nothing if the path leads out of the zip
  bool names_folder = false;          // it ends in a separator
};

}  // namespace legacy
