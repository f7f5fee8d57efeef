#pragma once

#include <map>
#include <string>
#include <vector>

#include "decoders/streams/reader.h"
#include "decoders/text/encoding.h"

namespace legacy {

struct ZipEntry {
  uint16_t flags = 0;
  uint16_t method = 0;
  uint32_t crc = 0;
  uint64_t stored_size = 0;
  uint64_t size = 0;
  uint64_t header_offset = 0;
  uint64_t number = 0;  // its own, from 1
  bool has_oem_name = false;
};

struct ZipDirectory {
  // A member that no path leads to.
  struct Stray {
    std::string name;
    const char* why;
    ZipEntry entry;
  };

  // The first file below that folder, whose path is empty or ends in `/`. Null if there is none.
  const ZipEntry* first_in(std::string_view folder) const;
  // A path as `files` has it. Names in no known encoding may be spelled as any code page gives
  // them.
  std::string spelling_of(const std::string& path) const;
  // The reverse, for a user who has given the encoding of the tables.
  std::string spelling_in(const Encoding& encoding, const std::string& path) const;

  // By their paths, in UTF-8 with `/` between names. Folders are implied.
  std::map<std::string, ZipEntry, std::less<>> files;
  std::vector<Stray> strays;
  const Encoding* oem_page = nullptr;  // as guessed; null unless some name needs one
};

// Throws an error that says why if the file is no zip.
ZipDirectory read_zip_directory(Reader& file);
// Where the member's stored bytes start.
uint64_t data_offset_of(const ZipEntry& entry, Reader& file);
// Without empty names and dots. Nothing if it leads out of the zip.
std::optional<std::string> normal_member_path(std::string_view path);

}  // namespace legacy
