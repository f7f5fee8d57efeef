#include "decoders/tree/zip_directory.h"

#include "decoders/base/crc32.h"
#include "decoders/base/limits.h"
#include "decoders/text/text_decoder.h"
#include "decoders/text/utf8.h"

namespace legacy {
namespace {

constexpr uint32_t kSeeZip64 = 0xFFFFFFFF;

struct DirectoryPlace {
  uint64_t start = 0;
  uint64_t size = 0;
  uint64_t shift = 0;  // by a program in front of the archive, which its offsets leave out
};

template <class... Parts>
[[noreturn]] void bad_zip(Parts... why) {
  fail(Fault::damaged, "it cannot be read as a zip: ", why...);
}

// The last record may be followed by a comment, which may hold its signature too.
uint64_t find_end_record(Reader& file) {
  constexpr uint64_t kRecordBytes = 22;
  const uint64_t first = file.size() - std::min<uint64_t>(file.size(), kRecordBytes + 0xFFFF);
  const ByteView tail = file.up_to(first, file.size());
  std::optional<size_t> fitting;
  for (size_t at = tail.size();
       at > 0 && (at = tail.chars().rfind("PK\5\6", at - 1)) != std::string_view::npos;) {
    if (tail.holds(at, kRecordBytes)) {
      if (at + kRecordBytes + tail.le<uint16_t>(at + 20) == tail.size()) {
        return first + at;
      }
      fitting = fitting.value_or(at);
    }
  }
  if (!fitting) {
    bad_zip("it has no directory at its end, and may be cut short");
  }
  return first + *fitting;
}

DirectoryPlace find_directory(Reader& file) {
  constexpr uint64_t kLocatorBytes = 20;
  constexpr uint64_t kRecord64Bytes = 56;
  uint64_t end = find_end_record(file);
  ByteView record = file.at(end, 20);
  uint32_t disk = record.le<uint16_t>(4);
  DirectoryPlace place{record.le<uint32_t>(16), record.le<uint32_t>(12)};
  if (end >= kLocatorBytes + kRecord64Bytes &&
      file.at(end - kLocatorBytes, 4).chars() == "PK\6\7") {
    const auto stated = file.at(end - kLocatorBytes + 8, 8).le<uint64_t>(0);
    end = file.up_to(stated, 4).chars() == "PK\6\6" ? stated : end - kLocatorBytes - kRecord64Bytes;
    record = file.at(end, kRecord64Bytes);
    disk = record.le<uint32_t>(16);
    place = {record.le<uint64_t>(48), record.le<uint64_t>(40)};
  }
  if (disk != 0) {
    fail(Fault::unsupported, "the zip is split over several files; unpack it first");
  }
  if (place.size > end || place.start > end - place.size) {
    bad_zip("its directory lies outside the file");
  }
  place.shift = file.up_to(place.start, 4).chars() == "PK\1\2" ? 0 : end - place.size - place.start;
  place.start += place.shift;
  return place;
}

// Sets what is too large for the entry's own fields, and returns the name.
std::string apply_extras(ByteView extras, ByteView stored_name, ZipEntry& entry) {
  constexpr uint16_t kZip64 = 1;
  constexpr uint16_t kUnicodePath = 0x7075;
  // Many programs write UTF-8 without saying so.
  std::string name = is_valid_utf8(stored_name.chars())
                         ? std::string(stored_name.chars())
                         : to_utf8(stored_name, *Encoding::numbered(437));
  while (extras.size() >= 4 && extras.holds(4, extras.le<uint16_t>(2))) {
    ByteView extra = extras.sub(4, extras.le<uint16_t>(2));
    const auto kind = extras.le<uint16_t>(0);
    extras = extras.from(4 + extra.size());
    if (kind == kUnicodePath && extra.size() > 5 && extra.le<uint32_t>(1) == crc32(stored_name) &&
        is_valid_utf8(extra.from(5).chars())) {
      name = extra.from(5).chars();
    }
    for (uint64_t* field : {&entry.size, &entry.stored_size, &entry.header_offset}) {
      if (kind == kZip64 && *field == kSeeZip64 && extra.size() >= 8) {
        *field = extra.le<uint64_t>(0);
        extra = extra.from(8);
      }
    }
  }
  return name;
}

}  // namespace

std::optional<std::string> normal_member_path(std::string_view path) {
  std::string normal;
  while (!path.empty()) {
    const std::string_view name = path.substr(0, path.find_first_of("/\\"));
    path.remove_prefix(std::min(name.size() + 1, path.size()));
    if (name == ".." || name.find('\0') != std::string_view::npos) {
      return std::nullopt;
    }
    if (!name.empty() && name != ".") {
      normal.append(normal.empty() ? "" : "/").append(name);
    }
  }
  return normal;
}

ZipDirectory read_zip_directory(Reader& file) {
  constexpr uint64_t kEntryBytes = 46;
  const DirectoryPlace place = find_directory(file);
  ZipDirectory directory;
  for (uint64_t at = place.start; at + kEntryBytes <= place.start + place.size;) {
    ByteView bytes = file.at(at, kEntryBytes);
    if (!bytes.chars().starts_with("PK\1\2")) {
      bad_zip("its directory is damaged at offset ", at);
    }
    const uint64_t name_bytes = bytes.le<uint16_t>(28);
    const uint64_t extra_bytes = bytes.le<uint16_t>(30);
    bytes = file.at(at, kEntryBytes + name_bytes + extra_bytes);
    at += bytes.size() + bytes.le<uint16_t>(32);
    ZipEntry entry{bytes.le<uint16_t>(8),  bytes.le<uint16_t>(10), bytes.le<uint32_t>(16),
                   bytes.le<uint32_t>(20), bytes.le<uint32_t>(24), bytes.le<uint32_t>(42)};
    const std::string name = apply_extras(bytes.from(kEntryBytes + name_bytes),
                                          bytes.sub(kEntryBytes, name_bytes), entry);
    entry.header_offset += place.shift;
    const std::string path = normal_member_path(name).value_or("");
    // __MACOSX holds what macOS leaves beside each file on a foreign disk.
    if (!path.empty() && path.size() <= kMaxNameBytes && !name.ends_with('/') &&
        !name.ends_with('\\') && !path.starts_with("__MACOSX/")) {
      directory[path] = entry;
    }
    if (directory.size() > kMaxPatternFiles) {
      fail(Fault::too_big, "the zip holds more than the limit of ", kMaxPatternFiles, " files");
    }
  }
  return directory;
}

uint64_t data_offset_of(const ZipEntry& entry, Reader& file) {
  constexpr uint64_t kHeaderBytes = 30;
  const ByteView header = file.up_to(entry.header_offset, kHeaderBytes);
  if (header.size() < kHeaderBytes || !header.chars().starts_with("PK\3\4")) {
    fail(Fault::damaged, "the zip has no member at offset ", entry.header_offset,
         ", where its directory points");
  }
  return entry.header_offset + kHeaderBytes + header.le<uint16_t>(26) + header.le<uint16_t>(28);
}

}  // namespace legacy
