#include "decoders/tree/zip_directory.h"

#include <utility>

#include "decoders/base/ascii.h"
#include "decoders/base/crc32.h"
#include "decoders/base/limits.h"
#include "decoders/text/guess.h"
#include "decoders/text/text_decoder.h"
#include "decoders/text/text_encoder.h"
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
  std::string name(stored_name.chars());
  entry.has_oem_name = !is_valid_utf8(name);
  while (extras.size() >= 4 && extras.holds(4, extras.le<uint16_t>(2))) {
    ByteView extra = extras.sub(4, extras.le<uint16_t>(2));
    const auto kind = extras.le<uint16_t>(0);
    extras = extras.from(4 + extra.size());
    if (kind == kUnicodePath && extra.size() > 5 && extra.le<uint32_t>(1) == crc32(stored_name) &&
        is_valid_utf8(extra.from(5).chars())) {
      name = extra.from(5).chars();
      entry.has_oem_name = false;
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

using NamedEntry = std::pair<std::string, ZipEntry>;

// A zip has the names in the DOS code page of the machine that made it, and does not say which.
const Encoding* guess_oem_page(const std::vector<NamedEntry>& entries) {
  EncodingGuess guess(CodePages::oem);
  ptrdiff_t foreign_bytes = 0;
  for (const auto& [name, entry] : entries) {
    if (entry.has_oem_name) {
      guess.add(ByteView(name));
      foreign_bytes += std::count_if(name.begin(), name.end(), [](char c) { return !is_ascii(c); });
    }
  }
  constexpr ptrdiff_t kFewestToTell = 3;
  if (foreign_bytes < kFewestToTell) {
    return foreign_bytes > 0 ? Encoding::numbered(437) : nullptr;
  }
  const Encoding* page = guess.result().encoding;
  const bool keeps_all =
      page->kind() <= Encoding::Kind::multi_byte &&
      std::none_of(entries.begin(), entries.end(), [page](const NamedEntry& each) {
        return each.second.has_oem_name && TextDecoder(*page).decode(ByteView(each.first)).lossy;
      });
  return keeps_all && guess.reads_as_text(*page) ? page : Encoding::numbered(437);
}

// Of two with one name, the later counts, as when the zip is unpacked.
void add_entry(const std::string& name, const ZipEntry& entry, ZipDirectory& directory) {
  const std::string path = normal_member_path(name).value_or("");
  if (path.empty() || path.size() > kMaxNameBytes) {
    directory.strays.push_back(
        {name, path.empty() ? "its name leads out of the zip, or is none" : "its name is too long",
         entry});
  } else if (const auto [known, is_new] = directory.files.emplace(path, entry); !is_new) {
    directory.strays.push_back(
        {path, "a later member has the same name", std::exchange(known->second, entry)});
  }
}

// Some programs store a folder like a file.
void drop_folders(ZipDirectory& directory) {
  for (auto file = directory.files.begin(); file != directory.files.end();) {
    const bool is_folder = directory.first_in(file->first + '/') != nullptr;
    if (is_folder && file->second.size > 0) {
      directory.strays.push_back({file->first, "a folder has the same name", file->second});
    }
    file = is_folder ? directory.files.erase(file) : std::next(file);
  }
}

// Nothing unless `from` has those characters.
std::optional<std::string> recoded(std::string_view name, const Encoding& from,
                                   const Encoding& to) {
  std::string bytes;
  try {
    return TextEncoder(from).encode(name, bytes) ? std::optional(to_utf8(ByteView(bytes), to))
                                                 : std::nullopt;
  } catch (const Error&) {
    return std::nullopt;  // the system has no converter
  }
}

}  // namespace

const ZipEntry* ZipDirectory::first_in(std::string_view folder) const {
  const auto first = files.lower_bound(folder);
  return first != files.end() && first->first.starts_with(folder) ? &first->second : nullptr;
}

std::string ZipDirectory::spelling_of(const std::string& path) const {
  const auto exists = [this](const std::string& each) {
    return files.contains(each) || first_in(each + '/') != nullptr;
  };
  if (oem_page == nullptr || is_ascii(path) || exists(path)) {
    return path;
  }
  const size_t start = path.rfind('/') + 1;
  const std::string folder = start > 0 ? spelling_of(path.substr(0, start - 1)) + '/' : "";
  const std::string name = path.substr(start);
  const std::u32string codes = code_points(name);
  const bool is_asian =
      std::any_of(codes.begin(), codes.end(), [](char32_t code) { return code >= 0x3000; });
  for (const int page : {437, 850, 852, 866, 720, 737, 775,  855, 857, 858, 860,
                         861, 862, 863, 865, 869, 874, 1125, 932, 936, 949, 950}) {
    const Encoding* typed_in = Encoding::numbered(page);
    if (exists(folder + name) || typed_in == nullptr ||
        (typed_in->kind() == Encoding::Kind::multi_byte && !is_asian)) {
      continue;
    }
    if (const std::optional<std::string> own = recoded(name, *typed_in, *oem_page);
        own && exists(folder + *own)) {
      return folder + *own;
    }
  }
  return folder + name;
}

// Windows code pages stand for the DOS pages that go with them. Only a spelling that leads back to
// the file will do.
std::string ZipDirectory::spelling_in(const Encoding& encoding, const std::string& path) const {
  constexpr int kWestern = 1252;
  const auto file = files.find(path);
  const Encoding* page = encoding.code_page() >= 1250 && encoding.code_page() != kWestern
                             ? sibling_of(encoding)
                             : &encoding;
  if (file == files.end() || !file->second.has_oem_name || page == nullptr ||
      page->code_page() == kWestern) {
    return path;
  }
  const std::string spelled = recoded(path, *oem_page, *page).value_or(path);
  return spelling_of(spelled) == path ? spelled : path;
}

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
  std::vector<NamedEntry> entries;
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
    entry.number = entries.size() + 1;
    constexpr uint8_t kDosFolder = 0x10;
    if (entry.size > 0 ||
        ((bytes.u8(38) & kDosFolder) == 0 && !name.ends_with('/') && !name.ends_with('\\'))) {
      entries.emplace_back(name, entry);
    }
    if (entries.size() > kMaxFilesInTree) {
      fail(Fault::too_big, "the zip holds more than the limit of ", kMaxFilesInTree, " files");
    }
  }
  ZipDirectory directory{.oem_page = guess_oem_page(entries)};
  for (const auto& [name, entry] : entries) {
    add_entry(entry.has_oem_name ? to_utf8(ByteView(name), *directory.oem_page) : name, entry,
              directory);
  }
  drop_folders(directory);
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
