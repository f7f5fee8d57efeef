#pragma once

#include <string>

#include "decoders/commits/pending_file.h"
#include "decoders/formats/dbf/write/dialect.h"

namespace legacy::dbf {

// The bytes of a field that points at the block.
std::string memo_pointer(uint64_t block, uint32_t field_width, char padding);

// Memos are only ever added at the end, so that a block never changes under a reader.
class MemoWriter {
 public:
  MemoWriter(PendingFile& file, MemoLayout layout, Style style)
      : file_(file), layout_(layout), style_(style) {}

  static std::string new_header(MemoKind kind, std::string_view table_name, MemoLayout& layout);

  MemoKind kind() const { return layout_.kind; }
  // Throws if the file is damaged so that new memos could pass for lost ones.
  void require_appendable();
  // Returns the bytes of the field that points at the memo.
  std::string append(const Memo& memo, uint32_t field_width);

  // For packing.
  PendingFile& file() { return file_; }
  uint64_t first_block() const { return layout_.blocks_for(kMemoHeaderBytes); }
  void end_at(uint64_t size);

 private:
  std::string write_at(uint64_t& block, const Memo& memo, uint32_t field_width);
  uint32_t stored_next_block();
  void store_next_block(uint64_t block);

  PendingFile& file_;
  MemoLayout layout_;
  Style style_;
};

}  // namespace legacy::dbf
