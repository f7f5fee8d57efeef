#include "decoders/formats/dbf/write/memo_writer.h"

#include "decoders/base/ascii.h"

namespace legacy::dbf {

std::string memo_pointer(uint64_t block, uint32_t field_width, char padding) {
  const std::string digits = std::to_string(block);
  if (block > INT32_MAX || (field_width != 4 && digits.size() > field_width)) {
    fail(Fault::too_big, "the memo file is full");
  }
  return field_width == 4 ? le_bytes(static_cast<uint32_t>(block))
                          : std::string(field_width - digits.size(), padding) + digits;
}

std::string MemoWriter::new_header(MemoKind kind, std::string_view table_name, MemoLayout& layout) {
  std::string header(kMemoHeaderBytes, '\0');
  if (kind == MemoKind::fpt) {
    layout = {kind, 64, kMemoHeaderBytes / 64};
    overwrite(header, 0, be_bytes(layout.next_block));
    overwrite(header, 6, be_bytes(static_cast<uint16_t>(layout.block_bytes)));
    return header;
  }
  layout = {kind, kMemoHeaderBytes, 1};
  overwrite(header, 0, le_bytes(layout.next_block));
  if (kind == MemoKind::dbt4) {
    overwrite(header, 8, uppered(table_name.substr(0, 8)));
    overwrite(header, 18, "\x02\x01");
    overwrite(header, 20, le_bytes(static_cast<uint16_t>(layout.block_bytes)));
  } else {
    header[16] = 3;
  }
  return header;
}

uint32_t MemoWriter::stored_next_block() {
  const std::string bytes = file_.bytes_at(0, 4);
  return kind() == MemoKind::fpt ? ByteView(bytes).be<uint32_t>(0)
                                 : ByteView(bytes).le<uint32_t>(0);
}

void MemoWriter::store_next_block(uint64_t block) {
  const auto number = static_cast<uint32_t>(block);
  file_.write(0, kind() == MemoKind::fpt ? be_bytes(number) : le_bytes(number));
}

void MemoWriter::require_appendable() {
  if (kind() == MemoKind::smt) {
    fail(Fault::unsupported, "SMT memo files can only be read");
  }
  if (stored_next_block() > std::max(layout_.blocks_for(file_.size()), first_block()) + 1) {
    fail(Fault::damaged,
         "the memo file is shorter than its header says; copy the table to a new one with "
         "salvage=yes");
  }
}

std::string MemoWriter::append(const Memo& memo, uint32_t field_width) {
  // A last memo without its end mark would run on into the new one.
  if (const uint64_t size = file_.size(); kind() == MemoKind::dbt3 && size > kMemoHeaderBytes) {
    const uint64_t last_block = (size - 1) / layout_.block_bytes * layout_.block_bytes;
    if (file_.bytes_at(last_block, static_cast<size_t>(size - last_block)).find(kEndMark) ==
        std::string::npos) {
      file_.write(size, "\x1A");
    }
  }
  auto block =
      std::max<uint64_t>({layout_.blocks_for(file_.size()), first_block(), stored_next_block()});
  std::string pointer = write_at(block, memo, field_width);
  store_next_block(block);
  return pointer;
}

std::string MemoWriter::write_at(uint64_t& block, const Memo& memo, uint32_t field_width) {
  const auto length = static_cast<uint32_t>(memo.bytes.size());
  std::string head;
  std::string tail;
  if (kind() == MemoKind::fpt) {
    head = be_bytes(memo.type) + be_bytes(length);
  } else if (kind() == MemoKind::dbt4) {
    head = concat(kDbt4Mark, le_bytes(length + 8));
  } else {
    tail = "\x1A\x1A";
  }
  const uint64_t blocks = layout_.blocks_for(head.size() + length + tail.size());
  memo_pointer(block + blocks, field_width, ' ');
  tail.resize(static_cast<size_t>(blocks * layout_.block_bytes - head.size() - length), '\0');
  if (style_ == Style::dbfkit && kind() == MemoKind::dbt3) {
    // The end mark closes the last block, and is doubled only if there are several.
    std::reverse(tail.begin(), tail.end());
    tail[tail.size() - 2] = blocks > 1 ? kEndMark : '\0';
  }

  const uint64_t offset = block * layout_.block_bytes;
  file_.write(offset, head);
  file_.write(offset + head.size(), memo.bytes.chars());
  file_.write(offset + head.size() + length, tail);
  return memo_pointer(std::exchange(block, block + blocks), field_width,
                      style_ == Style::dbfkit ? '0' : ' ');
}

void MemoWriter::end_at(uint64_t size) {
  store_next_block(layout_.blocks_for(size));
  file_.shorten(size);
}

}  // namespace legacy::dbf
