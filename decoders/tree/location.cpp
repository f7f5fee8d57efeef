#include "decoders/tree/location.h"

#include "decoders/base/ascii.h"
#include "decoders/streams/disk_source.h"
#include "decoders/system/file.h"
#include "decoders/system/paths.h"

namespace legacy {

Location::Location(std::string path)
    : path_(std::move(path)),
      in_zip_(ZipPath::of(path_)),
      as_folder_(in_zip_ ? in_zip_ : ZipPath::of(path_ + '/')) {}

std::optional<FileStamp> Location::stamp() const {
  return in_zip_ ? in_zip_->member_stamp() : system_stamp_of(path_);
}

std::string Location::spelled(const Encoding* encoding) const {
  return in_zip_ && in_zip_->member && !is_ascii(*in_zip_->member) ? in_zip_->spelled(encoding)
                                                                   : path_;
}

bool Location::holds_files() const {
  return is_archive() || stamp().value_or(FileStamp()).kind == FileStamp::Kind::folder;
}

std::optional<std::vector<std::string>> Location::names() const {
  return as_folder_ ? as_folder_->member_names() : system_names_in(path_);
}

SourcePtr Location::source(ReadAccess access) const {
  return in_zip_ ? in_zip_->member_source(access) : disk_source(path_, access.mmap);
}

std::shared_ptr<Stream> Location::stream() const {
  return in_zip_ ? in_zip_->member_stream() : disk_stream(path_);
}

bool is_folder(const std::string& path) {
  return stamp_of(path).value_or(FileStamp()).kind == FileStamp::Kind::folder;
}

std::vector<std::string> list_folder(const std::string& folder) {
  std::optional<std::vector<std::string>> names = Location(folder).names();
  if (!names) {
    fail(Fault::usage, "cannot list the folder ", folder);
  }
  return std::move(*names);
}

}  // namespace legacy
