#include "decoders/storage/transaction.h"

#include <algorithm>

#include "decoders/storage/paths.h"
#include "decoders/storage/recovery.h"

namespace legacy {
namespace {

// For steps whose failure leaves a journal that the next reader and writer deal with.
template <class Step>
void attempt(Step step) noexcept {
  try {
    step();
  } catch (const std::exception&) {
    return;
  }
}

}  // namespace

Transaction::Transaction(std::shared_ptr<SharedFile> shared, std::vector<std::string> paths,
                         std::vector<LockRange> locks)
    : shared_(std::move(shared)), paths_(std::move(paths)), locks_(std::move(locks)) {
  for (const std::string& path : paths_) {
    const auto open = [&] { return std::make_shared<const File>(path, File::Access::write); };
    files_.push_back(files_.empty() ? open() : naming(path, open));
  }
  const bool locked =
      files_[0]->try_claim(File::Lock::shared) &&
      std::all_of(locks_.begin(), locks_.end(), [&](const LockRange& lock) {
        return files_[lock.part]->try_lock(lock.offset, lock.length, File::Lock::exclusive);
      });
  if (!locked) {
    fail(Fault::busy, "it is locked: another connection or program is writing to it");
  }
  recover(shared_->journal_path(), files_);
  for (size_t part = 0; part < files_.size(); ++part) {
    stamps_.push_back(files_[part]->stamp());
    pending_.push_back(std::make_shared<PendingFile>(files_[part], folder_of(paths_[part])));
  }
}

bool Transaction::is_changed() const {
  return std::any_of(pending_.begin(), pending_.end(),
                     [](const auto& file) { return file->is_changed(); });
}

void Transaction::require_sole_use() const {
  if (shared_->has_own_readers() || !files_[0]->try_claim(File::Lock::exclusive)) {
    fail(Fault::busy, "it is locked: another statement or program has it open");
  }
}

void Transaction::prepare_change() {
  if (torn_) {
    fail(Fault::io, "an earlier write of this transaction failed; roll it back");
  }
  undo_sync();
  shared_->note_change();
}

void Transaction::savepoint(int number) {
  if (pending_[0]->savepoints() == 0) {
    savepoints_before_ = std::max(savepoints_before_, static_cast<size_t>(number));
  }
  for (const auto& file : pending_) {
    while (savepoints_before_ + file->savepoints() <= static_cast<size_t>(number)) {
      file->push_savepoint();
    }
  }
}

void Transaction::release(int number) {
  const auto kept = static_cast<size_t>(std::max(number, 0));
  const bool was_torn = std::exchange(torn_, true);
  for (const auto& file : pending_) {
    while (file->savepoints() > 0 && savepoints_before_ + file->savepoints() > kept) {
      file->pop_savepoint();
    }
  }
  torn_ = was_torn;
  savepoints_before_ = std::min(savepoints_before_, kept);
}

void Transaction::rollback_to(int number) {
  release(number + 1);
  torn_ = true;
  undo_sync();
  shared_->note_change();
  for (const auto& file : pending_) {
    if (file->savepoints() > 0) {
      file->revert_to_savepoint();
    } else {
      file->revert_all();
    }
  }
  torn_ = false;
}

void Transaction::require_untouched() const {
  for (size_t part = 0; part < files_.size(); ++part) {
    const auto now = stamp_of(paths_[part]);
    const FileStamp& then = stamps_[part];
    if (!now || now->id != then.id || now->size != then.size || now->modified != then.modified) {
      fail(Fault::io,
           "a program that ignores its locks changed it during the transaction; nothing was "
           "written");
    }
  }
}

void Transaction::require_no_readers() const {
  if (shared_->has_other_readers()) {
    fail(Fault::busy, "it is locked: another connection is reading it");
  }
}

void Transaction::sync() {
  if (synced_ || !is_changed()) {
    return;
  }
  prepare_change();
  require_untouched();
  require_no_readers();
  try {
    // A reader marks the file and then looks for a journal. Looking for marks after the journal
    // is whole means that each reader either is seen here or sees the journal.
    Journal journal = Journal::write(shared_->journal_path(), files_, pending_);
    require_no_readers();
    journal_ = std::move(journal);
  } catch (const std::exception&) {
    attempt([&] { remove_file(shared_->journal_path()); });
    throw;
  }
  for (size_t part = files_.size(); part-- > 0;) {
    journal_->apply(part, *files_[part], *pending_[part]);
  }
  synced_ = true;
}

void Transaction::undo_sync() {
  if (!journal_) {
    return;
  }
  synced_ = false;
  for (size_t part = 0; part < files_.size(); ++part) {
    journal_->undo(part, *files_[part]);
    stamps_[part] = files_[part]->stamp();
  }
  remove_file(shared_->journal_path());
  journal_.reset();
}

// A journal that stays behind is harmless: it matches files that hold all of its commit.
void Transaction::commit() noexcept {
  if (open_ && journal_) {
    attempt([&] {
      remove_file(shared_->journal_path());
      sync_folder(folder_of(shared_->journal_path()));
    });
  }
  close();
}

void Transaction::rollback() noexcept {
  if (open_) {
    attempt([&] { undo_sync(); });
    std::for_each(pending_.begin(), pending_.end(), [](const auto& file) { file->revert_all(); });
  }
  close();
}

// A cursor may still hold a pending file, and with it the handle, so closing would not unlock.
void Transaction::close() noexcept {
  if (!std::exchange(open_, false)) {
    return;
  }
  journal_.reset();
  for (const LockRange& lock : locks_) {
    files_[lock.part]->unlock(lock.offset, lock.length);
  }
  files_[0]->unclaim();
  files_.clear();
  pending_.clear();
  shared_->note_change();
}

}  // namespace legacy
