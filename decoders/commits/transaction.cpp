#include "decoders/commits/transaction.h"

#include <algorithm>

#include "decoders/commits/recovery.h"
#include "decoders/system/file.h"
#include "decoders/system/paths.h"
#include "decoders/tree/location.h"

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

[[noreturn]] void fail_locked() {
  fail(Fault::busy, "it is locked: another connection or program is writing to it");
}

}  // namespace

Transaction::Transaction(std::shared_ptr<SharedFile> shared, std::vector<TableFile> files,
                         std::vector<LockRange> locks)
    : shared_(std::move(shared)), locks_(std::move(locks)), files_(std::move(files)) {
  for (TableFile& each : files_) {
    const auto open = [&] { return std::make_shared<const File>(each.path, File::Access::write); };
    each.file = &each == files_.data() ? open() : naming(each.path, open);
  }
  if (!files_[0].file->try_claim(File::Lock::shared)) {
    fail_locked();
  }
  take_locks(false);
  shared_->note_change();
  if (stamp_of(shared_->journal_path())) {
    take_locks(true);
    has_index_to_mend_ = recover(shared_->journal_path(), files_);
    release_locks(true);
    if (!files_[0].file->try_claim(File::Lock::shared)) {
      fail_locked();
    }
  }
  for (const TableFile& each : files_) {
    stamps_.push_back(each.file->stamp());
    pending_.push_back(std::make_shared<PendingFile>(each.file, folder_of(each.path)));
  }
  if (shared_->verification().stamps == stamps_) {
    verified_.note = shared_->verification().note;
  }
}

void Transaction::set_verification(std::string note, bool holds_already) {
  if (holds_already && !is_changed()) {
    shared_->verification() = {stamps_, note};
  }
  verified_.note = std::move(note);
}

void Transaction::take_locks(bool brief) {
  for (const LockRange& lock : locks_) {
    const bool needed = !brief || pending_.empty() || pending_[lock.part]->is_changed();
    if (lock.brief == brief && needed &&
        !files_[lock.part].file->try_lock(lock.offset, lock.length, File::Lock::exclusive)) {
      release_locks(brief);
      fail_locked();
    }
  }
}

void Transaction::release_locks(bool brief) noexcept {
  for (const LockRange& lock : locks_) {
    if (lock.brief == brief) {
      files_[lock.part].file->unlock(lock.offset, lock.length);
    }
  }
}

bool Transaction::is_changed() const {
  return std::any_of(pending_.begin(), pending_.end(),
                     [](const auto& file) { return file->is_changed(); });
}

void Transaction::require_sole_use() const {
  if (shared_->has_own_readers() || !files_[0].file->try_claim(File::Lock::exclusive)) {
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
    if (!is_same_content(stamp_of(files_[part].path), stamps_[part])) {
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
  if (last_look_) {
    last_look_();
  }
  require_no_readers();
  for (const FileStamp& stamp : stamps_) {
    shared_->hold(stamp.id);
  }
  take_locks(true);
  try {
    folder_changes_.run();
    // A reader marks the file and then looks for a journal. Looking for marks after the journal
    // is whole means that each reader either is seen here or sees the journal.
    Journal journal = Journal::write(shared_->journal_path(), files_, pending_);
    require_no_readers();
    journal_ = std::move(journal);
  } catch (const std::exception&) {
    attempt([&] { remove_file(shared_->journal_path()); });
    attempt([&] { folder_changes_.undo(); });
    release_locks(true);
    throw;
  }
  for (size_t part = files_.size(); part-- > 0;) {
    journal_->apply(part, *files_[part].file, *pending_[part]);
  }
  verified_.stamps.clear();
  for (const auto& part : files_) {
    verified_.stamps.push_back(part.file->stamp());
  }
  journal_->mark_finished(true);
  synced_ = true;
}

void Transaction::undo_sync() {
  if (!journal_) {
    return;
  }
  synced_ = false;
  journal_->mark_finished(false);
  for (size_t part = 0; part < files_.size(); ++part) {
    journal_->undo(part, *files_[part].file);
    stamps_[part] = files_[part].file->stamp();
  }
  remove_file(shared_->journal_path());
  journal_.reset();
  release_locks(true);
  folder_changes_.undo();
}

// A journal that stays behind is harmless, once its mark is on the disk.
void Transaction::commit() noexcept {
  if (open_ && journal_) {
    shared_->verification() = std::move(verified_);
    try {
      remove_file(shared_->journal_path());
      sync_folder(folder_of(shared_->journal_path()));
    } catch (const std::exception&) {
      attempt([&] { journal_->flush(); });
    }
    const FolderChanges changes = std::move(folder_changes_);
    close();
    attempt([&] { changes.finish(); });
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
  release_locks(true);
  release_locks(false);
  files_[0].file->unclaim();
  last_look_ = nullptr;
  files_.clear();
  pending_.clear();
  shared_->drop_held();
  shared_->set_transaction(nullptr);
  shared_->note_change();
}

}  // namespace legacy
