#pragma once

#include <optional>
#include <string>
#include <vector>

#include "decoders/storage/source.h"

// A file whose name ends in .zip is a read-only folder, as in data.zip/2024/sales.dbf. stamp_of,
// list_folder and file_source come here for such a path, so formats need not know.
namespace legacy {

bool is_zip(const std::string& path);
// True also for "data.zip/", and whether or not the member exists.
bool is_in_zip(const std::string& path);

std::optional<FileStamp> member_stamp(const std::string& path);
// Nothing if the zip has no such folder.
std::optional<std::vector<std::string>> member_names(const std::string& folder);
SourcePtr member_source(const std::string& path, ReadAccess access);
std::shared_ptr<Stream> member_stream(const std::string& path);

}  // namespace legacy
