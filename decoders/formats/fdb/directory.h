#pragma once

#include <string>
#include <vector>

#include "decoders/streams/reader.h"

// The tables of a LEGO Universe database. All offsets are 32-bit and may be unaligned.
namespace legacy::fdb {

inline constexpr uint32_t kNone = 0xFFFFFFFF;
inline constexpr uint32_t kCellBytes = 8;

enum class Tag : uint32_t {
  nothing,
  int32,
  uint32,
  float32,
  text,
  boolean,
  int64,
  uint64,
  long_text
};

constexpr bool is_text(Tag tag) { return tag == Tag::text || tag == Tag::long_text; }

// Its payload points at 64 bits.
constexpr bool is_wide(Tag tag) { return tag == Tag::int64 || tag == Tag::uint64; }

struct StoredColumn {
  Tag tag = Tag::nothing;
  std::string name;
};

struct StoredTable {
  std::vector<StoredColumn> columns;
  uint32_t bucket_count = 0;
  uint32_t buckets = kNone;  // their offset
};

class Directory {
 public:
  // Throws an error that says why if the file is no FDB.
  explicit Directory(Reader& file);

  uint32_t size() const { return count_; }
  // Each throws if that table's description is damaged.
  std::string stored_name(uint32_t index) const;
  StoredTable table(uint32_t index) const;

 private:
  uint32_t word(uint64_t offset) const { return file_.at(offset, 4).le<uint32_t>(0); }
  std::string name_at(uint32_t offset) const;

  Reader& file_;
  uint32_t count_ = 0;
  uint64_t entries_ = 0;
};

bool looks_like_fdb(Reader& file);

}  // namespace legacy::fdb
