// Memos are moved as whole blocks and never rewritten, so that whatever they hold survives.
#include "decoders/formats/dbf/write/pack.h"

#include "decoders/base/ascii.h"
#include "decoders/base/interrupt.h"
#include "decoders/tree/location.h"

namespace legacy::dbf {
namespace {

// Harbour, SIx and FlexFile keep free lists and a root value in an FPT's header, and let programs
// keep block numbers anywhere. A field of unknown type may be a pointer too.
bool memos_may_move(const Files& files, Reader& memo_file) {
  const std::vector<Field>& fields = files.header.fields;
  if (files.memo.layout.kind == MemoKind::smt ||
      std::any_of(fields.begin(), fields.end(),
                  [](const Field& field) { return field.form == Form::bytes; })) {
    return false;
  }
  if (files.memo.layout.kind != MemoKind::fpt) {
    return true;
  }
  constexpr uint64_t kVersionByte = 16;
  return memo_file.up_to(8, kVersionByte - 8).all(0) &&
         memo_file.up_to(kVersionByte + 1, kMemoHeaderBytes - kVersionByte - 1).all(0) &&
         !memo_file.up_to(kMemoHeaderBytes, 8).chars().starts_with("FlexFile");
}

// A dBASE III memo has no length, and a picture holds the end mark too. So the first mark is
// believed only after plain text, and if it is doubled or only padding follows it.
bool ends_for_certain(ByteView text, ByteView rest_of_block) {
  const bool is_text = std::all_of(text.begin(), text.end(), [](uint8_t byte) {
    return byte >= ' ' || is_space(static_cast<char>(byte));
  });
  return is_text &&
         (rest_of_block.chars().starts_with("\x1A\x1A") ||
          rest_of_block.chars().find_first_not_of({"\0\x1A", 2}) == std::string_view::npos);
}

// The runs of blocks that live records use, and where each run goes.
class MemoMoves {
 public:
  MemoMoves(const Files& files, Reader& records, uint64_t first_block)
      : file_(files.memo), reader_(*file_.source), memos_(file_) {
    const RecordArea& area = files.header.records;
    for (uint32_t number = 0; number < files.header.count; ++number) {
      may_stop_at(number);
      const ByteView record = area.record(records, number);
      for (const Field& field : files.header.fields) {
        if (field.is_memo()) {
          note(field, record, number);
        }
      }
    }
    arrange(first_block);
  }

  uint64_t new_block_of(uint64_t block) const {
    const auto run = std::partition_point(runs_.begin(), runs_.end(),
                                          [block](const Run& each) { return each.end <= block; });
    return run != runs_.end() && run->first <= block ? run->moved_to + (block - run->first) : block;
  }

  void write(MemoWriter& writer) {
    constexpr uint64_t kCopyBytes = 1 << 16;
    const uint64_t block_bytes = file_.layout.block_bytes;
    uint64_t size = end_ * block_bytes;
    for (const Run& run : runs_) {
      const uint64_t end = std::min(run.end * block_bytes, reader_.size());
      const uint64_t shift = (run.first - run.moved_to) * block_bytes;
      for (uint64_t at = run.first * block_bytes; at < end && shift > 0; at += kCopyBytes) {
        may_stop();
        writer.file().write(at - shift, reader_.at(at, std::min(kCopyBytes, end - at)).chars());
      }
      size = end - shift;
    }
    if (size < reader_.size()) {
      writer.end_at(size);
    }
  }

 private:
  struct Run {
    uint64_t first = 0;
    uint64_t end = 0;
    uint64_t moved_to = 0;
  };

  // Harbour writes a memo without clearing the field's null flag, so that does not make it dead.
  void note(const Field& field, ByteView record, uint32_t number) {
    const bool deleted = record.u8(kBlockLead) == kDeletedFlag;
    try {
      const uint64_t block = block_number(field.in(record), file_.layout.kind);
      if (block != 0) {
        starts_.push_back(block);
      }
      if (block != 0 && !deleted) {
        runs_.push_back(
            {block, end_of(block, memos_.read_memo(field.in(record)).value_or(Memo()))});
      }
    } catch (const Error& error) {
      if ((error.fault() != Fault::damaged && error.fault() != Fault::missing) ||
          !(deleted || field.null_bit.is_set(record))) {
        throw error.within(concat("record ", number + 1));
      }
    }
  }

  uint64_t end_of(uint64_t block, const Memo& memo) {
    const MemoLayout& layout = file_.layout;
    const uint64_t start = block * layout.block_bytes;
    if (layout.kind != MemoKind::dbt3 ||
        reader_.up_to(start, kDbt4Mark.size()).chars() == kDbt4Mark) {
      return block + layout.blocks_for(8 + memo.bytes.size());
    }
    const std::optional<ByteView> text = reader_.terminated(start, kEndMark, kMaxValueBytes);
    const uint64_t mark = text ? start + text->size() : reader_.size();
    const uint64_t end = layout.blocks_for(mark + 1);
    const bool doubled = reader_.up_to(mark, 2).chars() == "\x1A\x1A";
    if (!ends_for_certain(memo.bytes,
                          reader_.up_to(mark, doubled ? 2 : end * layout.block_bytes - mark))) {
      doubtful_.push_back(runs_.size());
    }
    return doubled ? layout.blocks_for(mark + 2) : end;
  }

  // A memo whose end is in doubt reaches to the next that any record, even a deleted one, points
  // at.
  void arrange(uint64_t first_block) {
    const uint64_t blocks = file_.layout.blocks_for(reader_.size());
    std::sort(starts_.begin(), starts_.end());
    for (const size_t index : doubtful_) {
      const auto next = std::lower_bound(starts_.begin(), starts_.end(), runs_[index].end);
      runs_[index].end = next == starts_.end() ? blocks : *next;
    }
    std::sort(runs_.begin(), runs_.end(),
              [](const Run& a, const Run& b) { return a.first < b.first; });
    std::vector<Run> joined;
    end_ = runs_.empty() ? first_block : std::min(first_block, runs_[0].first);
    for (const Run& run : runs_) {
      if (joined.empty() || run.first > joined.back().end) {
        joined.push_back({run.first, run.first, end_});
      }
      Run& last = joined.back();
      last.end = std::max(last.end, std::min(run.end, blocks));
      end_ = last.moved_to + (last.end - last.first);
    }
    runs_ = std::move(joined);
  }

  const MemoFile& file_;
  Reader reader_;
  MemoReader memos_;
  std::vector<uint64_t> starts_;
  std::vector<size_t> doubtful_;
  std::vector<Run> runs_;
  uint64_t end_ = 0;
};

void repoint(const Field& field, const MemoMoves& moves, MemoKind kind, std::string& record) {
  const ByteView old = field.in(ByteView(record));
  uint64_t block = 0;
  try {
    block = block_number(old, kind);
  } catch (const Error&) {
    return;  // junk under a null flag
  }
  if (const uint64_t moved = moves.new_block_of(block); moved != block) {
    overwrite(record, field.offset, memo_pointer(moved, field.width, old.u8(0) == '0' ? '0' : ' '));
  }
}

}  // namespace

uint64_t pack_table(const Files& files, PendingFile& data, RecordWriter& records,
                    MemoWriter* memos) {
  const RecordArea& area = files.header.records;
  Reader old_data(file_stream(files.path));
  Files on_disk = files;
  std::optional<MemoMoves> moves;
  if (memos != nullptr) {
    on_disk.memo.source = file_source(files.memo.path, {});
    if (Reader memo_file(*on_disk.memo.source); memos_may_move(files, memo_file)) {
      memos->require_appendable();
      moves.emplace(on_disk, old_data, memos->first_block());
      moves->write(*memos);
    }
  }
  uint32_t kept = 0;
  std::string bytes;
  for (uint32_t number = 0; number < files.header.count; ++number) {
    may_stop_at(number);
    const ByteView record = area.record(old_data, number);
    if (record.u8(area.lead) == kDeletedFlag) {
      continue;
    }
    bytes = record.chars();
    for (const Field& field : files.header.fields) {
      if (moves && field.is_memo()) {
        repoint(field, *moves, files.memo.layout.kind, bytes);
      }
    }
    if (kept != number || bytes != record.chars()) {
      data.write(area.offset_of(kept), std::string_view(bytes).substr(area.lead));
    }
    ++kept;
  }
  if (kept < files.header.count) {
    records.end_records_at(kept);
    data.shorten(area.offset_of(kept) + 1);
  }
  records.stamp_header();
  return files.header.count - kept;
}

}  // namespace legacy::dbf
