#pragma once

#include <map>
#include <string>

#include "decoders/streams/reader.h"

namespace legacy {

struct ZipEntry {
  uint16_t flags = 0;
  uint16_t method = 0;
  uint32_t crc = 0;
  uint64_t stored_size = 0;
  uint64_t size = 0;
  uint64_t header_offset = 0;
};

// The files of a zip by their paths, in UTF-8 with `/` between names. Folders are implied.
using ZipDirectory = std::map<std::string, ZipEntry, std::less<>>;

// Throws an error that says why if the file is no zip.
ZipDirectory read_zip_directory(Reader& file);
// Where the member's stored bytes start.
uint64_t data_offset_of(const ZipEntry& entry, Reader& file);
// Without empty names and dots. Nothing if it leads out of the zip.
std::optional<std::string> normal_member_path(std::string_view path);

}  // namespace legacy
