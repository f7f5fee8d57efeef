#pragma once

#include <optional>
#include <string>

#include "decoders/formats/dbf/read/header.h"
#include "decoders/parts/side_file.h"

namespace legacy::dbf {

inline constexpr uint32_t kMemoHeaderBytes = 512;
inline constexpr std::string_view kDbt4Mark("\xFF\xFF\x08\x00", 4);

enum class MemoKind : uint8_t { dbt3, dbt4, fpt, smt };

struct MemoLayout {
  MemoKind kind = MemoKind::dbt3;
  uint32_t block_bytes = 512;
  uint32_t next_block = 0;

  uint64_t blocks_for(uint64_t bytes) const { return (bytes + block_bytes - 1) / block_bytes; }
};

struct MemoFile : SideFile {
  MemoLayout layout;
};

// What a memo field points at; 0 for no memo.
uint64_t block_number(ByteView field, MemoKind kind);

// The file beside the table, or else the name that it should have.
std::string find_memo_path(const std::string& table_path, const Header& header);
// By content where the name and the version byte could mislead.
MemoLayout read_memo_layout(Reader& file, const std::string& path, const Header& header);

struct Memo {
  static constexpr uint32_t kText = 1;

  ByteView bytes;
  uint32_t type = kText;  // as FPT and SMT files number them
  bool lacks_end = false;
};

class MemoReader : public SideReader {
 public:
  explicit MemoReader(const MemoFile& file, bool glance = false)
      : SideReader(file, glance), layout_(file.layout) {}

  // What a memo field points at, until the next call; nothing if it is blank. `most` cuts it short.
  std::optional<Memo> read_memo(ByteView field, uint64_t most = ~uint64_t{0});
  // For looking at encodings: empty unless it is a text memo that can be read.
  ByteView text_if_readable(ByteView field, uint64_t most = ~uint64_t{0});

 private:
  Memo read_block(Reader& reader, uint64_t block, ByteView field, uint64_t most) const;
  Memo read_dbt3(Reader& reader, uint64_t offset, uint64_t most) const;

  MemoLayout layout_;
};

}  // namespace legacy::dbf
