#include "decoders/storage/open_files.h"

#include "decoders/storage/journal.h"
#include "decoders/storage/paths.h"
#include "decoders/storage/transaction.h"

namespace legacy {

std::string SharedFile::journal_path() const { return Journal::path_for(path_); }

// Past all data and every xBase lock. The file's number keeps apart files that share a folder.
uint64_t SharedFile::mark_byte() const {
  return (uint64_t{1} << 62) + id_.number % (uint64_t{1} << 61);
}

void SharedFile::make(Mark& mark) const {
  std::optional<File> marks = File::for_reader_marks(path_);
  mark.was_made = marks.has_value();
  if (!marks) {
    return;
  }
  // On Windows a writer looks for marks by locking the byte for an instant.
  constexpr int kAttempts = File::kLocksBlockReading ? 100 : 1;
  for (int attempt = 0; attempt < kAttempts; ++attempt) {
    if (marks->try_lock(mark_byte(), 1, File::Lock::shared)) {
      break;
    }
  }
  mark.slot.fill(std::move(*marks));
}

std::shared_ptr<void> SharedFile::mark_reader() {
  auto mark = mark_.lock();
  if (!mark) {
    mark = std::make_shared<Mark>();
    make(*mark);
    mark->stamp = stamp_of(path_);
    mark->numbering = ledger_->numberings.hold(path_);
    if (!mark->numbering->file) {
      mark->numbering->file = mark->stamp;
    }
    mark_ = mark;
  }
  return mark;
}

std::weak_ptr<Numbering> SharedFile::lost_numbering() const {
  const std::shared_ptr<Numbering> numbering = ledger_->numberings.running(path_);
  if (!numbering || !numbering->file) {
    return {};
  }
  const FileStamp now = stamp_of(path_).value_or(FileStamp());
  return now.id == numbering->file->id && now.size >= numbering->file->size ? nullptr : numbering;
}

void SharedFile::mark_again(Mark& mark) const {
  make(mark);
  const std::optional<FileStamp> now = stamp_of(path_);
  if (!transaction() && (std::exchange(mark.stamp, now) != now || stamp_of(journal_path()))) {
    fail(Fault::io, "the file changed while it was being read; run the statement again");
  }
}

bool SharedFile::has_other_readers() const {
  const auto mark = mark_.lock();
  const std::shared_ptr<const File> own = mark ? mark->slot.file() : nullptr;
  if (!own) {
    const std::optional<File> marks = File::for_reader_marks(path_);
    return marks && marks->is_locked(mark_byte());
  }
  own->unlock(mark_byte(), 1);
  const bool locked = own->is_locked(mark_byte());
  own->try_lock(mark_byte(), 1, File::Lock::shared);
  return locked;
}

std::shared_ptr<Transaction> SharedFile::transaction() const {
  auto transaction = transaction_.lock();
  return transaction && transaction->is_open() ? transaction : nullptr;
}

std::shared_ptr<UnitOfWork> OpenFiles::replacement_of(const std::string& path) const {
  const auto found = replacements_.find(path);
  const auto work = found != replacements_.end() ? found->second.lock() : nullptr;
  return work && work->is_open() ? work : nullptr;
}

void OpenFiles::set_replacement(const std::string& path, const std::shared_ptr<UnitOfWork>& work) {
  std::erase_if(replacements_, [](const auto& entry) { return entry.second.expired(); });
  replacements_[path] = work;
}

uint64_t OpenFiles::revision_of(const std::set<FileId>& files) const {
  uint64_t revision = 0;
  for (const auto& [file, count] : ledger_->latest_changes) {
    revision = files.contains(file) ? std::max(revision, count) : revision;
  }
  return revision;
}

std::shared_ptr<SharedFile> OpenFiles::find(OpenFiles* registry, const std::string& path) {
  const std::pair key(real_path(path), stamp_of(path).value_or(FileStamp()).id);
  if (registry == nullptr) {
    return std::make_shared<SharedFile>(key.first, key.second, std::make_shared<Ledger>());
  }
  return registry->files_.find(key, [&](const std::shared_ptr<SharedFile>& known) {
    return known ? known : std::make_shared<SharedFile>(key.first, key.second, registry->ledger_);
  });
}

}  // namespace legacy
