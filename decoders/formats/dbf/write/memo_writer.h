#pragma once

#include <string>

#include "decoders/formats/dbf/read/memo.h"
#include "decoders/storage/pending_file.h"

namespace legacy::dbf {

// Memos are only ever added at the end, so that a block never changes under a reader.
class MemoWriter {
 public:
  MemoWriter(PendingFile& file, MemoLayout layout) : file_(file), layout_(layout) {}

  static std::string new_header(MemoKind kind, std::string_view table_name, MemoLayout& layout);

  MemoKind kind() const { return layout_.kind; }
  // Throws if the file is damaged so that new memos could pass for lost ones.
  void require_appendable();
  // Each returns the bytes of the field that points at the memo.
  std::string append(const Memo& memo, uint32_t field_width);
  std::string write_at(uint64_t& block, const Memo& memo, uint32_t field_width);

  uint64_t first_block() const { return layout_.blocks_for(kMemoHeaderBytes); }
  // Drops all from `block` on.
  void end_at(uint64_t block);

 private:
  uint32_t stored_next_block();
  void store_next_block(uint64_t block);

  PendingFile& file_;
  MemoLayout layout_;
};

}  // namespace legacy::dbf
