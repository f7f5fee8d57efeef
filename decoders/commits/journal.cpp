#include "decoders/commits/journal.h"

#include <algorithm>
#include <cstring>

#include "decoders/base/crc32.h"
#include "decoders/streams/reader.h"
#include "decoders/system/file.h"
#include "decoders/system/paths.h"

namespace legacy {
namespace {

using Part = Journal::Part;
using Patch = Journal::Patch;

constexpr std::string_view kMagic = "LEGACYJN";
constexpr uint32_t kVersion = 2;
constexpr uint8_t kRearrangedTable = 3;  // in place of its role
constexpr uint32_t kMostParts = 256;
constexpr uint64_t kFinishedOffset = 16;  // of a byte that the checksum takes as zero
constexpr uint64_t kLargestFile = uint64_t{1} << 60;
constexpr uint64_t kWriterLockByte = uint64_t{1} << 62;
constexpr uint64_t kSampleBytes = 1 << 15;
constexpr size_t kPatchBytes = PageStore::kPageBytes;
constexpr size_t kBufferBytes = 1 << 18;

std::string bytes_of(const File& file, uint64_t offset, size_t length) {
  std::string bytes(length, '\0');
  bytes.resize(file.read_some(offset, writable(bytes)));
  return bytes;
}

// A file of a given size, with the old bytes of some patches laid over it.
class StateBefore final : public Stream {
 public:
  StateBefore(std::shared_ptr<const File> journal, const File& file, Part part,
              std::shared_ptr<const void> owner)
      : journal_(std::move(journal)),
        file_(file),
        part_(std::move(part)),
        owner_(std::move(owner)) {}

  uint64_t size() const override { return part_.old_size; }

  void read(uint64_t offset, std::span<uint8_t> into) override {
    const uint64_t end = offset + into.size();
    const size_t present = file_.read_some(offset, into);
    if (offset + present < std::min(end, part_.new_size)) {
      File::fail_cut_short();
    }
    std::fill(into.begin() + static_cast<ptrdiff_t>(present), into.end(), 0);
    auto patch = std::partition_point(
        part_.patches.begin(), part_.patches.end(),
        [&](const Patch& each) { return each.offset + each.length <= offset; });
    for (; patch != part_.patches.end() && patch->offset < end; ++patch) {
      const uint64_t first = std::max(offset, patch->offset);
      const uint64_t last = std::min(end, patch->offset + patch->length);
      journal_->read(
          patch->stored_at + (first - patch->offset),
          into.subspan(static_cast<size_t>(first - offset), static_cast<size_t>(last - first)));
    }
  }

 private:
  std::shared_ptr<const File> journal_;
  const File& file_;
  Part part_;
  std::shared_ptr<const void> owner_;
};

uint32_t crc_of(Reader& reader, uint64_t offset, uint64_t end, uint32_t crc = 0) {
  for (; offset < end; offset += kBufferBytes) {
    crc = crc32(reader.at(offset, std::min<uint64_t>(kBufferBytes, end - offset)), crc);
  }
  return crc;
}

uint32_t sample_crc_of(std::shared_ptr<Stream> stream) {
  Reader reader(std::move(stream));
  const uint64_t length = std::min(kSampleBytes, reader.size());
  const uint32_t head = crc_of(reader, 0, length);
  return crc_of(reader, reader.size() - length, reader.size(), head);
}

// Buffers what goes into the journal and keeps its checksum.
class Output {
 public:
  explicit Output(const File& file) : file_(file) {}

  uint64_t position() const { return flushed_ + buffer_.size(); }
  void add(std::string_view bytes) {
    crc_ = crc32(ByteView(bytes), crc_);
    buffer_ += bytes;
    if (buffer_.size() >= kBufferBytes) {
      flush();
    }
  }
  void finish() {
    buffer_ += le_bytes(crc_);
    flush();
    file_.sync();
  }

 private:
  void flush() {
    file_.write(flushed_, ByteView(buffer_));
    flushed_ += buffer_.size();
    buffer_.clear();
  }

  const File& file_;
  std::string buffer_;
  uint64_t flushed_ = 0;
  uint32_t crc_ = 0;
};

void write_patch(Output& out, Part& part, uint64_t offset, std::string_view before,
                 std::string_view after) {
  const auto length = static_cast<uint32_t>(before.size());
  out.add(le_bytes(offset) + le_bytes(length));
  part.patches.push_back({offset, length, out.position()});
  out.add(before);
  out.add(after);
}

void write_part(Output& out, Part& part, const File& file, PendingFile& pending) {
  out.add(le_bytes(part.old_size) + le_bytes(part.new_size) + le_bytes(part.sample_crc) +
          le_bytes(part.tail_crc));
  out.add(le_bytes(part.is_rearranged ? kRearrangedTable : static_cast<uint8_t>(part.role)));
  for (const std::string& text : {part.name, part.tail_start}) {
    out.add(le_bytes(static_cast<uint16_t>(text.size())) + text);
  }
  const uint64_t common = std::min(part.old_size, part.new_size);
  for (const uint64_t offset : pending.changed_pages()) {
    if (offset >= common) {
      break;
    }
    const std::string after = pending.bytes_at(
        offset, static_cast<size_t>(std::min<uint64_t>(kPatchBytes, common - offset)));
    std::string before(after.size(), '\0');
    file.read(offset, writable(before));
    if (before != after) {
      const auto first = std::mismatch(before.begin(), before.end(), after.begin());
      const auto last = std::mismatch(before.rbegin(), before.rend(), after.rbegin());
      write_patch(out, part, offset + static_cast<uint64_t>(first.first - before.begin()),
                  std::string(first.first, last.first.base()),
                  std::string(first.second, last.second.base()));
    }
  }
  for (uint64_t offset = common; offset < part.old_size; offset += kPatchBytes) {
    const std::string cut = bytes_of(file, offset, kPatchBytes);
    write_patch(out, part, offset, cut, cut);
  }
  out.add(le_bytes(uint64_t{0}) + le_bytes(uint32_t{0}));
}

Part read_part(Reader& reader, uint64_t& at, uint32_t version, bool is_first) {
  const ByteView head = reader.at(at, 24);
  Part part{
      head.le<uint64_t>(0), head.le<uint64_t>(8), head.le<uint32_t>(16), head.le<uint32_t>(20), {}};
  at += head.size();
  part.role = is_first ? TableFile::Role::table : TableFile::Role::memo;
  if (version > 1) {
    const uint8_t role = reader.at(at++, 1).u8(0);
    const bool is_index = role == static_cast<uint8_t>(TableFile::Role::index);
    part.is_rearranged = role == kRearrangedTable;
    part.role = is_index && !is_first ? TableFile::Role::index : part.role;
    for (std::string* text : {&part.name, &part.tail_start}) {
      *text = reader.at(at + 2, reader.at(at, 2).le<uint16_t>(0)).chars();
      at += 2 + text->size();
    }
  }
  uint64_t covered = 0;  // where the last patch ended
  while (true) {
    const ByteView entry = reader.at(at, 12);
    const Patch patch{entry.le<uint64_t>(0), entry.le<uint32_t>(8), at + entry.size()};
    at = patch.stored_at + uint64_t{patch.length} * 2;
    // Patches ascend, and leave no gap in what is cut off the end.
    const uint64_t next = patch.length == 0 ? part.old_size : patch.offset;
    if (std::max(part.old_size, part.new_size) > kLargestFile || patch.length > kPatchBytes ||
        next < covered || next > std::max(covered, part.new_size) ||
        next + patch.length > part.old_size) {
      fail(Fault::damaged, "its journal is damaged at offset ", patch.stored_at);
    }
    if (patch.length == 0) {
      return part;
    }
    covered = patch.offset + patch.length;
    part.patches.push_back(patch);
  }
}

}  // namespace

bool Journal::Part::only_appends() const {
  constexpr uint64_t kCountBytes = 4;
  return new_size >= old_size &&
         (patches.empty() || patches.back().offset + patches.back().length <= kCountBytes);
}

std::string Journal::path_for(const std::string& main_file) { return main_file + "-journal"; }

Journal Journal::write(const std::string& path, std::span<const TableFile> files,
                       std::span<const std::shared_ptr<PendingFile>> pending) {
  Journal journal(naming("its journal", [&] { return File(path, File::Access::create); }));
  journal.file_->protect_like(*files[0].file);
  journal.version_ = kVersion;
  if (!journal.file_->try_lock(kWriterLockByte, 1, File::Lock::exclusive)) {
    fail(Fault::busy, "another connection is reading its journal");
  }
  Output out(*journal.file_);
  out.add(concat(kMagic, le_bytes(kVersion), le_bytes(static_cast<uint32_t>(files.size())), '\0'));
  for (size_t index = 0; index < files.size(); ++index) {
    Part part{pending[index]->base_size(), pending[index]->size(), 0, 0, {}};
    part.sample_crc =
        sample_crc_of(std::make_shared<StateBefore>(nullptr, *files[index].file, part, nullptr));
    pending[index]->for_each_piece(part.old_size, [&](uint64_t, ByteView piece) {
      part.tail_crc = crc32(piece, part.tail_crc);
    });
    part.role = files[index].role;
    part.is_rearranged = files[index].is_rearranged;
    part.name = file_name_of(files[index].path);
    if (part.new_size > part.old_size) {
      part.tail_start = pending[index]->bytes_at(
          part.old_size,
          static_cast<size_t>(std::min<uint64_t>(kPatchBytes, part.new_size - part.old_size)));
    }
    write_part(out, part, *files[index].file, *pending[index]);
    journal.parts_.push_back(std::move(part));
  }
  out.finish();
  sync_folder(folder_of(path));
  return journal;
}

std::optional<Journal> Journal::load(File file) {
  Journal journal(std::move(file));
  const uint64_t size = journal.file_->stamp().size;
  Reader reader(
      std::make_shared<StateBefore>(nullptr, *journal.file_, Part{size, size, 0, 0, {}}, nullptr));
  if (size < 20 || reader.at(0, kMagic.size()).chars() != kMagic) {
    return std::nullopt;
  }
  const auto version = reader.at(8, 4).le<uint32_t>(0);
  const auto parts = reader.at(12, 4).le<uint32_t>(0);
  if (version == 0 || version > kVersion) {
    fail(Fault::unsupported, "its journal has version ", version,
         ", which needs a newer sqlite-legacy");
  }
  journal.version_ = version;
  uint64_t at = kFinishedOffset;
  uint32_t crc = crc_of(reader, 0, at);
  if (version > 1) {
    journal.marked_finished_ = reader.at(at++, 1).u8(0) == 1;
    crc = crc32(ByteView(std::string(1, '\0')), crc);
  }
  const auto stored_crc = reader.at(size - 4, 4).le<uint32_t>(0);
  if (crc_of(reader, at, size - 4, crc) != stored_crc || parts == 0 || parts > kMostParts) {
    return std::nullopt;
  }
  while (journal.parts_.size() < parts) {
    journal.parts_.push_back(read_part(reader, at, version, journal.parts_.empty()));
  }
  return journal;
}

// Setting the mark needs no flush: until the journal is removed, the commit may still be undone.
void Journal::mark_finished(bool finished) {
  if (finished || marked_finished_) {
    marked_finished_ = true;
    file_->write(kFinishedOffset, ByteView(le_bytes(static_cast<uint8_t>(finished ? 1 : 0))));
    if (!finished) {
      flush();
    }
    marked_finished_ = finished;
  }
}

bool Journal::has_live_writer() const { return file_->is_locked(kWriterLockByte); }

std::string Journal::stored(const Patch& patch, bool old) const {
  std::string bytes(patch.length, '\0');
  file_->read(patch.stored_at + (old ? 0 : patch.length), writable(bytes));
  return bytes;
}

// Where a file grows, a power cut can leave zeros.
bool Journal::holds_only_known_bytes(const Part& part, const File& file) const {
  const auto is_mixture = [](std::string_view now, std::string_view one, std::string_view other) {
    for (size_t at = 0; at < now.size(); ++at) {
      if (now[at] != one[at] && now[at] != (other.empty() ? '\0' : other[at])) {
        return false;
      }
    }
    return true;
  };
  return is_mixture(bytes_of(file, part.old_size, part.tail_start.size()), part.tail_start, "") &&
         std::all_of(part.patches.begin(), part.patches.end(), [&](const Patch& patch) {
           return is_mixture(bytes_of(file, patch.offset, patch.length), stored(patch, true),
                             patch.offset < part.new_size ? stored(patch, false) : "");
         });
}

// True if a kill could have left the patches so, while they were being applied or undone: those
// that are old, then at most one that is part old and part new, then those that are new.
bool Journal::is_in_writing_order(const Part& part, const File& file) const {
  bool seen_new = false;
  for (const Patch& patch : part.patches) {
    if (patch.offset >= part.new_size) {
      break;
    }
    const std::string before = stored(patch, true);
    const std::string after = stored(patch, false);
    const std::string now = bytes_of(file, patch.offset, patch.length);
    const auto is_joined = [&now](const std::string& head, const std::string& rest) {
      const auto joint = std::mismatch(now.begin(), now.end(), head.begin()).first;
      return std::equal(joint, now.end(), rest.begin() + (joint - now.begin()));
    };
    if (seen_new ? now != after : !is_joined(before, after) && !is_joined(after, before)) {
      return false;
    }
    seen_new = seen_new || now != before;
  }
  return true;
}

Journal::State Journal::state_of(size_t part_number, const File& file) const {
  const Part& part = parts_[part_number];
  const uint64_t size = file.stamp().size;
  // Without a commit point, the order is all that tells a finished commit in which another program
  // has set a value back.
  if (size < std::min(part.old_size, part.new_size) ||
      size > std::max(part.old_size, part.new_size) ||
      sample_crc_of(std::make_shared<StateBefore>(file_, file, part, nullptr)) != part.sample_crc ||
      !holds_only_known_bytes(part, file) || (version_ == 1 && !is_in_writing_order(part, file))) {
    return State::foreign;
  }
  const Progress progress = progress_of(part_number, file);
  if (progress.has_any_patch && !progress.has_whole_tail) {
    return State::foreign;  // apply finishes the tail before any patch
  }
  return version_ == 1 && progress.has_all_patches && progress.has_whole_tail &&
                 size == part.new_size
             ? State::finished
             : State::unfinished;
}

Journal::Progress Journal::progress_of(size_t part_number, const File& file) const {
  const Part& part = parts_[part_number];
  const uint64_t size = file.stamp().size;
  Progress progress{.has_grown = size > part.old_size};
  for (const Patch& patch : part.patches) {
    if (patch.offset < part.new_size) {
      const std::string now = bytes_of(file, patch.offset, patch.length);
      progress.has_any_patch = progress.has_any_patch || now != stored(patch, true);
      progress.has_all_patches = progress.has_all_patches && now == stored(patch, false);
    }
  }
  Reader reader(std::make_shared<StateBefore>(nullptr, file, Part{size, size, 0, 0, {}}, nullptr));
  progress.has_whole_tail =
      size >= part.new_size && crc_of(reader, part.old_size, part.new_size) == part.tail_crc;
  return progress;
}

void Journal::apply(size_t part_number, const File& file, PendingFile& pending) const {
  const Part& part = parts_[part_number];
  if (part.new_size > part.old_size) {
    pending.for_each_piece(part.old_size,
                           [&](uint64_t offset, ByteView piece) { file.write(offset, piece); });
    file.sync();
  }
  // Backwards, so that other programs find the records in place before the header counts them.
  for (auto patch = part.patches.rbegin(); patch != part.patches.rend(); ++patch) {
    if (patch->offset < part.new_size) {
      file.write(patch->offset, ByteView(stored(*patch, false)));
    }
  }
  if (part.new_size < part.old_size) {
    file.truncate(part.new_size);
  }
  if (!part.patches.empty()) {
    file.sync();
  }
}

void Journal::undo(size_t part_number, const File& file) const {
  const Part& part = parts_[part_number];
  for (const Patch& patch : part.patches) {
    const std::string before = stored(patch, true);
    if (bytes_of(file, patch.offset, patch.length) != before) {
      file.write(patch.offset, ByteView(before));
    }
  }
  file.sync();
  if (file.stamp().size > part.old_size) {
    file.truncate(part.old_size);
    file.sync();
  }
}

std::shared_ptr<Stream> Journal::before(size_t part, std::shared_ptr<const File> file) const {
  const File& base = *file;
  return std::make_shared<StateBefore>(file_, base, parts_[part], std::move(file));
}

}  // namespace legacy
