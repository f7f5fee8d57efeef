#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "decoders/commits/folder_changes.h"
#include "decoders/commits/journal.h"
#include "decoders/commits/open_files.h"
#include "decoders/commits/pending_file.h"
#include "decoders/commits/unit_of_work.h"

namespace legacy {

// Changes files in place, under a journal.
class Transaction final : public UnitOfWork {
 public:
  struct LockRange {
    size_t part = 0;
    uint64_t offset = 0;
    uint64_t length = 0;
    // Other programs wait for it even to read, so it is held only while the file is being changed.
    bool brief = false;
  };

  // Opens and locks the files, the main one first, and undoes a commit that was left unfinished.
  Transaction(std::shared_ptr<SharedFile> shared, std::vector<TableFile> files,
              std::vector<LockRange> locks);
  ~Transaction() override { rollback(); }

  bool is_open() const override { return open_; }
  bool is_changed() const override;
  const std::vector<TableFile>& files() const { return files_; }
  // It undid a commit, but not in an index that another program had rewritten since.
  bool has_index_to_mend() const { return has_index_to_mend_; }
  // They are run only if something is committed.
  FolderChanges& folder_changes() { return folder_changes_; }
  const std::shared_ptr<PendingFile>& pending(size_t part) const { return pending_[part]; }
  // It is run just before each commit changes the files, and may throw.
  void set_last_look(std::function<void()> look) { last_look_ = std::move(look); }
  void note_rearranging() { files_[0].is_rearranged = true; }
  // Fails while anything else has the table open, as far as that can be seen.
  void require_sole_use() const;

  // A note on a costly check of the files, which the connection's later transactions get back
  // unless someone else has changed them. Empty if there is none.
  const std::string& verification() const { return verified_.note; }
  // The note must hold once the transaction is committed, and may hold already.
  void set_verification(std::string note, bool holds_already);

  // Runs `change`, which writes to the pending files. If it throws, what it wrote is incomplete,
  // and nothing can be committed until that is rolled back.
  template <class Change>
  void change(Change change) {
    prepare_change();
    torn_ = true;
    change();
    torn_ = false;
  }

  void savepoint(int number) override;
  void release(int number) override;
  void rollback_to(int number) override;
  void sync() override;
  void commit() noexcept override;
  void rollback() noexcept override;

 private:
  void prepare_change();
  void require_untouched() const;
  void require_no_readers() const;
  void take_locks(bool brief);
  void release_locks(bool brief) noexcept;
  void undo_sync();
  void close() noexcept;

  std::shared_ptr<SharedFile> shared_;
  std::vector<LockRange> locks_;
  std::vector<TableFile> files_;
  FolderChanges folder_changes_;
  std::function<void()> last_look_;
  std::vector<std::shared_ptr<PendingFile>> pending_;
  std::vector<FileStamp> stamps_;
  SharedFile::Verification verified_;  // with the stamps of the synced files
  std::optional<Journal> journal_;     // while the files hold uncommitted bytes
  size_t savepoints_before_ = 0;       // those that are older than this transaction
  bool has_index_to_mend_ = false;
  bool synced_ = false;
  bool torn_ = false;
  bool open_ = true;
};

}  // namespace legacy
