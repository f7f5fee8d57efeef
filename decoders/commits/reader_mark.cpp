#include "decoders/commits/reader_mark.h"

#include "decoders/system/file.h"
#include "decoders/tree/location.h"

namespace legacy {
namespace {

// Past all data and every xBase lock. The file's number keeps apart files that share a folder.
uint64_t mark_byte(FileId id) { return (uint64_t{1} << 62) + id.number % (uint64_t{1} << 61); }

}  // namespace

ReaderMark::ReaderMark(std::string real_path, FileId id) : path_(std::move(real_path)), id_(id) {
  renew();
}

bool ReaderMark::renew() {
  std::optional<File> marks = File::for_reader_marks(path_);
  was_made_ = marks.has_value();
  if (marks) {
    // On Windows a writer looks for marks by locking the byte for an instant.
    constexpr int kAttempts = File::kLocksBlockReading ? 100 : 1;
    for (int attempt = 0; attempt < kAttempts; ++attempt) {
      if (marks->try_lock(mark_byte(id_), 1, File::Lock::shared)) {
        break;
      }
    }
    slot_.fill(std::move(*marks));
  }
  const std::optional<FileStamp> now = stamp_of(path_);
  return std::exchange(stamp_, now) == now;
}

bool ReaderMark::are_others_on(const std::string& real_path, FileId id, ReaderMark* own) {
  const std::shared_ptr<const File> held = own != nullptr ? own->slot_.file() : nullptr;
  if (!held) {
    const std::optional<File> marks = File::for_reader_marks(real_path);
    return marks && marks->is_locked(mark_byte(id));
  }
  held->unlock(mark_byte(id), 1);
  const bool locked = held->is_locked(mark_byte(id));
  held->try_lock(mark_byte(id), 1, File::Lock::shared);
  return locked;
}

}  // namespace legacy
