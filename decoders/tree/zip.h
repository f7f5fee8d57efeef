#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "decoders/streams/source.h"
#include "decoders/system/file_stamp.h"

namespace legacy {

class Encoding;

// A member of a zip that no path leads to.
struct StrayMember {
  std::string name;
  std::string why;
  std::function<std::shared_ptr<Stream>()> open;
};

// A place in a zip, which need not exist. Its methods throw if the zip cannot be read.
struct ZipPath {
  // Nothing unless a part of the path ends in .zip, names a file, and is followed by a separator.
  static std::optional<ZipPath> of(const std::string& path);

  std::optional<FileStamp> member_stamp() const;
  // Nothing if the zip has no such folder.
  std::optional<std::vector<std::string>> member_names() const;
  // The whole path as a listing gives it or, with an `encoding`, as that would spell it.
  std::string spelled(const Encoding* encoding) const;
  SourcePtr member_source(ReadAccess access) const;
  // With no check of the CRC.
  std::shared_ptr<Stream> member_stream() const;

  // Of the whole zip.
  std::vector<StrayMember> strays() const;

  std::string zip;
  FileStamp stamp;                    // the zip's
  std::optional<std::string> member;  // nothing if the path leads out of the zip
  bool names_folder = false;          // it ends in a separator
};

}  // namespace legacy
