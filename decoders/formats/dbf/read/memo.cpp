#include "decoders/formats/dbf/read/memo.h"

#include <charconv>

#include "decoders/base/ascii.h"
#include "decoders/base/limits.h"
#include "decoders/system/paths.h"
#include "decoders/tree/companions.h"
#include "decoders/tree/location.h"

namespace legacy::dbf {
namespace {

bool is_foxpro(const Header& header) { return header.is_visual_foxpro() || header.version == 0xF5; }

std::vector<std::string> memo_extensions(const std::string& table_path, const Header& header) {
  std::vector<std::string> extensions;
  const std::string own = lowered(extension_of(table_path));
  if (own == "dbc") {
    extensions.emplace_back("dct");
  } else if (lists_word("scx vcx frx mnx pjx lbx", own)) {
    extensions.push_back(own.substr(0, 2) + 't');
  }
  extensions.emplace_back(is_foxpro(header) ? "fpt" : header.version == 0xE5 ? "smt" : "dbt");
  extensions.insert(extensions.end(), {"dbt", "fpt", "smt"});
  return extensions;
}

bool uses_memo_file(const std::string& table_path) {
  try {
    Reader reader(file_stream(table_path));
    return read_header(reader).has_memo_fields();
  } catch (const Error&) {
    return true;
  }
}

// True if the header's count of blocks is about the size of the file.
bool accounts_for(const MemoLayout& layout, uint64_t size) {
  const uint64_t blocks = layout.blocks_for(size);
  return layout.next_block + uint64_t{1} >= blocks && layout.next_block <= blocks + 1;
}

ByteView sized_memo(Reader& reader, uint64_t offset, uint64_t length, uint64_t most) {
  require_value_fits(reader, offset, length);
  return reader.at(offset, std::min(length, most));
}

}  // namespace

uint64_t block_number(ByteView field, MemoKind kind) {
  if (field.all(' ')) {
    return 0;
  }
  if (field.size() == 4) {
    return field.le<uint32_t>(0);
  }
  if (kind == MemoKind::smt && field.size() == 10) {
    return field.le<uint32_t>(6);
  }
  const std::string_view digits = trimmed(field.chars());
  uint32_t block = 0;
  if (!digits.empty() &&
      (!all_digits(digits) ||
       std::from_chars(digits.data(), digits.data() + digits.size(), block).ec != std::errc())) {
    fail(Fault::damaged, "the memo pointer is not a block number");
  }
  return block;
}

std::string find_memo_path(const std::string& table_path, const Header& header) {
  std::vector<std::string> extensions = memo_extensions(table_path, header);
  for (const std::string& extension : extensions) {
    if (auto path = companion_with_same_suffix(table_path, "dbf", extension)) {
      return *path;
    }
  }
  const bool is_programs_backup = lists_word("bak dbk", lowered(extension_of(table_path)));
  const bool has_own_ending = !lists_word("dbt fpt smt", extensions[0]);
  if (is_programs_backup) {
    extensions.insert(extensions.begin(), "tbk");
  }
  if (const auto live = table_copied_by(table_path, "dbf"); live && uses_memo_file(*live)) {
    std::string own =
        own_companion_of_copy(table_path, extensions[is_programs_backup || has_own_ending ? 1 : 0]);
    if (stamp_of(own) || !(is_programs_backup || has_own_ending)) {
      return own;
    }
    extensions.resize(1);
  }
  for (const std::string& extension : extensions) {
    if (auto path = find_companion(table_path, extension); path && *path != table_path) {
      return *path;
    }
  }
  return with_extension(table_path, extensions.front());
}

MemoLayout read_memo_layout(Reader& file, const std::string& path, const Header& header) {
  if (file.size() < 22) {
    fail(Fault::damaged, "it has only ", file.size(), " bytes");
  }
  const ByteView bytes = file.at(0, 22);
  const MemoLayout fpt{MemoKind::fpt, std::max<uint32_t>(bytes.be<uint16_t>(6), 1),
                       bytes.be<uint32_t>(0)};
  // SIx signs both its kinds of file, but the one is little-endian and the other big.
  const MemoLayout smt{MemoKind::smt, std::max(bytes.le<uint32_t>(4), 1U), bytes.le<uint32_t>(0)};
  if (header.version == 0xE5 || bytes.from(8).chars().starts_with("SIxMemo")) {
    return header.version != 0xE5 && bytes.le<uint16_t>(4) == 0 ? fpt : smt;
  }
  MemoLayout dbt{MemoKind::dbt3, 512, bytes.le<uint32_t>(0)};
  // dBASE III leaves old memory where dBASE IV keeps the block size, so only a memo can confirm it.
  const MemoLayout dbt4{MemoKind::dbt4, bytes.le<uint16_t>(20) == 0 ? 512U : bytes.le<uint16_t>(20),
                        dbt.next_block};
  const uint64_t first_memo = dbt4.blocks_for(kMemoHeaderBytes) * dbt4.block_bytes;
  const std::string dialect = header.dialect();
  if (dialect == "dBASE IV" || dialect == "dBASE 5" || dialect == "dBASE 7" ||
      file.up_to(first_memo, kDbt4Mark.size()).chars() == kDbt4Mark) {
    dbt = dbt4;
  }
  const bool fpt_fits = accounts_for(fpt, file.size());
  if (fpt_fits != accounts_for(dbt, file.size())) {
    return fpt_fits ? fpt : dbt;
  }
  return is_foxpro(header) || equal_ignoring_case(extension_of(path), "fpt") ? fpt : dbt;
}

std::optional<Memo> MemoReader::read_memo(ByteView field, uint64_t most) {
  const uint64_t block = block_number(field, layout_.kind);
  if (block == 0) {
    return std::nullopt;
  }
  return read(block, [&](Reader& reader) { return read_block(reader, block, field, most); });
}

ByteView MemoReader::text_if_readable(ByteView field, uint64_t most) {
  try {
    const Memo memo = read_memo(field, most).value_or(Memo());
    const bool is_text =
        memo.type == Memo::kText && memo.bytes.until('\0').size() == memo.bytes.size();
    return is_text ? memo.bytes : ByteView();
  } catch (const Error& error) {
    if (error.fault() == Fault::io) {
      throw;
    }
    return {};
  }
}

Memo MemoReader::read_block(Reader& reader, uint64_t block, ByteView field, uint64_t most) const {
  const MemoKind kind = layout_.kind;
  const uint64_t offset = block * layout_.block_bytes;
  const uint64_t least = kind == MemoKind::fpt || kind == MemoKind::dbt4 ? 8
                         : kind == MemoKind::dbt3                        ? 1
                                                                         : 0;
  if (!reader.holds(offset, least)) {
    fail(Fault::damaged, "it lies past the end of the file");
  }
  if (offset < kMemoHeaderBytes && kind != MemoKind::dbt4) {
    fail(Fault::damaged, "it lies inside the file's header");
  }
  if (kind == MemoKind::smt) {
    return {sized_memo(reader, offset, field.le<uint32_t>(2), most), field.le<uint16_t>(0)};
  }
  const ByteView head = reader.up_to(offset, 8);
  if (kind == MemoKind::fpt) {
    const auto type = head.be<uint32_t>(0);
    if (type > 0xFFFF) {
      fail(Fault::damaged, "no memo starts there");
    }
    return {sized_memo(reader, offset + 8, head.be<uint32_t>(4), most), type};
  }
  if (head.size() == 8 && head.chars().starts_with(kDbt4Mark) && head.le<uint32_t>(4) >= 8) {
    return {sized_memo(reader, offset + 8, head.le<uint32_t>(4) - 8, most)};
  }
  if (kind == MemoKind::dbt4) {
    fail(Fault::damaged, "no memo starts there");
  }
  return read_dbt3(reader, offset, most);
}

Memo MemoReader::read_dbt3(Reader& reader, uint64_t offset, uint64_t most) const {
  std::optional<ByteView> text = most < kMaxValueBytes
                                     ? reader.up_to(offset, most).until(kEndMark)
                                     : reader.terminated(offset, kEndMark, kMaxValueBytes);
  const bool is_unended = !text;
  if (is_unended) {
    // The last memo may lack its end mark, but then the header counts no further block.
    if (layout_.next_block > layout_.blocks_for(reader.size())) {
      fail(Fault::damaged, "the file ends before the memo does");
    }
    text = reader.up_to(offset, kMaxValueBytes);
  }
  const ByteView filled(trimmed_right(text->chars(), {"\0", 1}));
  return {filled, Memo::kText, is_unended && filled.size() == text->size()};
}

}  // namespace legacy::dbf
