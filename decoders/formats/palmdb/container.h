#pragma once

#include <string>
#include <vector>

#include "decoders/streams/reader.h"

// The PDB file that every Palm OS application keeps its records in.
namespace legacy::palmdb {

inline constexpr uint32_t kHeaderBytes = 78;
inline constexpr uint32_t kEntryBytes = 8;
// Palm OS allows 64 KiB; this leaves room for desktop writers, and bounds the last piece.
inline constexpr uint64_t kLargestPiece = 1 << 20;

struct RecordEntry {
  static constexpr uint8_t kDeleted = 0x80;
  static constexpr uint8_t kDirty = 0x40;

  uint32_t offset = 0;
  uint32_t size = 0;  // 0 also for a record that is not whole
  uint8_t attributes = 0;
  bool whole = true;
  uint32_t id = 0;  // HotSync knows the record by it; some desktop writers leave 0

  bool is_deleted() const { return (attributes & kDeleted) != 0; }
  uint8_t category() const { return attributes & 0x0F; }
};

struct Signature {
  std::string type;
  std::string creator;
  bool holds_resources = false;
};

// Throws an error that says why if the file is no Palm database.
Signature read_signature(Reader& file);
bool looks_like_palm_database(Reader& file);
// For Format::resembles.
bool starts_like_palm_database(const std::string& path, Reader& file);

struct Container {
  explicit Container(Reader& file);

  std::string app_info;
  std::string modified;
  std::vector<RecordEntry> records;
};

}  // namespace legacy::palmdb
