#pragma once

#include <string>
#include <vector>

#include "decoders/contract/schema.h"
#include "decoders/streams/reader.h"

namespace legacy::paradox {

// By their codes in the file.
enum class Type : uint8_t {
  alpha = 1,
  date = 2,
  int16 = 3,
  int32 = 4,
  money = 5,
  number = 6,
  logical = 9,
  memo = 12,
  binary = 13,
  formatted_memo = 14,
  ole = 15,
  graphic = 16,
  time = 20,
  timestamp = 21,
  autoincrement = 22,
  bcd = 23,
  bytes = 24,
};

// After a blob field's leader: its place, its size and its change number.
inline constexpr uint32_t kBlobPointerBytes = 10;
// Before a block's rows: the next block, the previous, and the offset of the last row.
inline constexpr uint32_t kBlockHeadBytes = 6;

struct Field {
  bool is_blob() const { return type >= Type::memo && type <= Type::graphic; }
  ByteView in(ByteView row) const { return row.sub(offset, size); }

  std::string stored_name;
  Type type = Type::alpha;
  std::string_view type_name;
  ColumnKind kind = ColumnKind::text;
  uint32_t offset = 0;
  uint32_t size = 0;
  uint32_t scale = 0;  // of a BCD
};

struct Header {
  uint64_t offset_of(uint32_t block) const {
    return header_bytes + uint64_t{block - 1} * block_bytes;
  }
  uint32_t most_rows_in_block() const { return (block_bytes - kBlockHeadBytes) / row_bytes; }

  std::string_view level;
  uint32_t header_bytes = 0;
  uint32_t block_bytes = 0;
  uint32_t row_bytes = 0;
  uint32_t count = 0;
  uint32_t blocks_in_chain = 0;
  uint32_t blocks_in_file = 0;
  uint32_t first_block = 0;
  bool is_encrypted = false;
  const Encoding* encoding = nullptr;  // null if it is not known
  // False for the default drivers, under which programs store whatever their machine's code page
  // is.
  bool encoding_is_meant = false;
  std::vector<Field> fields;
  uint32_t key_fields = 0;  // the leading ones
  uint8_t layout_number = 0;
  int32_t last_autoincrement = 0;
  size_t names_end = 0;  // its offset
};

// Throws an error that says why if the file is no Paradox table. A secondary index is laid out
// like one.
Header read_header(Reader& file, bool is_index = false);
bool looks_like_paradox(Reader& file);
// For Format::resembles.
bool starts_like_paradox(const std::string& path, Reader& file);

}  // namespace legacy::paradox
