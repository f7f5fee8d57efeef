#pragma once

#include "decoders/commits/journal.h"
#include "decoders/tree/testing.h"

// For tests: journals by the layout in docs/writing.md.
namespace legacy {

inline constexpr const char* kOldTable = "0123456789";
inline constexpr const char* kNewTable = "01ab456789XYZ";

// One file's share of the commit that turns kOldTable into kNewTable.
inline std::string journal_part(uint32_t version = 2, uint8_t role = 0,
                                const std::string& name = "t.dbf") {
  const std::string both_ends = concat(kOldTable, kOldTable);
  return concat(le64(10), le64(13), le32(crc32(ByteView(both_ends))), le32(crc32(ByteView("XYZ"))),
                version == 1 ? "" : concat(le8(role), le16(name.size()), name, le16(3), "XYZ"),
                le64(2), le32(2), "23ab", std::string(12, '\0'));
}

inline std::string journal_with(const std::string& parts, uint32_t version = 2,
                                uint32_t count = 1) {
  const std::string bytes =
      concat("LEGACYJN", le32(version), le32(count), version == 1 ? "" : le8(0), parts);
  return bytes + le32(crc32(ByteView(bytes)));
}

struct JournalFolder : TestFolder {
  JournalFolder() { add(TableFile::Role::table, "t.dbf", kOldTable); }

  void add(TableFile::Role role, const char* name, const char* content) {
    put(name, content);
    files.push_back(
        {role, path(name), std::make_shared<const File>(path(name), File::Access::write)});
  }
  // A change to the table that only the journal has yet.
  Journal write_journal(const std::shared_ptr<PendingFile>& pending) const {
    return Journal::write(journal_path, files, {&pending, 1});
  }
  std::shared_ptr<PendingFile> pending_table(const std::string& content) const {
    auto pending = std::make_shared<PendingFile>(files[0].file, path());
    pending->write(0, content);
    pending->shorten(content.size());
    return pending;
  }

  std::vector<TableFile> files;
  std::string journal_path = path("t.dbf-journal");
};

inline std::string content_of(const std::shared_ptr<Stream>& stream) {
  return stream ? stream->bytes_at(0, stream->size()) : "no stream";
}

}  // namespace legacy
