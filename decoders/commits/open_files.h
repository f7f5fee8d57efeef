#pragma once

#include <map>
#include <memory>
#include <set>
#include <string>
#include <vector>

#include "decoders/base/weak_cache.h"
#include "decoders/commits/numbering.h"
#include "decoders/commits/reader_mark.h"

namespace legacy {

class Transaction;
class UnitOfWork;

// What a connection knows of its files beyond any one of them.
struct Ledger {
  // When each file that it has written was last changed, by one count.
  uint64_t changes = 0;
  std::map<FileId, uint64_t> latest_changes;
  // The files of the transactions that it is committing, each with its table.
  std::map<FileId, FileId> held;
  Numberings numberings;
};

// One file as all the tables of a connection see it. SQLite may connect the same table twice, and
// a user may open a file under two names; they share one transaction and one reader's mark.
class SharedFile {
 public:
  SharedFile(std::string real_path, FileId id, std::shared_ptr<Ledger> ledger)
      : path_(std::move(real_path)), id_(id), ledger_(std::move(ledger)) {}

  std::string journal_path() const;

  // While the result lives, other connections cannot commit. It never waits and never fails.
  std::shared_ptr<void> mark_reader();
  // For a reader to call as it goes on. The mark may have been given up to spare a descriptor: then
  // it is made again, and this throws if the file changed meanwhile.
  void keep_marked() {
    if (const auto reading = reading_.lock(); reading && reading->mark.has_lapsed()) {
      mark_again(reading->mark);
    }
  }
  bool has_own_readers() const { return !reading_.expired(); }
  bool has_other_readers() const;
  // That of this connection's readers, if the file was replaced or packed since they began.
  std::weak_ptr<Numbering> lost_numbering() const;

  // Null outside a write transaction.
  std::shared_ptr<Transaction> transaction() const { return transaction_.lock(); }
  void set_transaction(const std::shared_ptr<Transaction>& transaction) {
    transaction_ = transaction;
  }

  // For the files of its transaction, from the start of the commit.
  void hold(FileId file) { ledger_->held.emplace(file, id_); }
  void drop_held() noexcept {
    std::erase_if(ledger_->held, [this](const auto& each) { return each.second == id_; });
  }

  // What a writer has found out about the table's files, for as long as they have these stamps.
  struct Verification {
    std::vector<FileStamp> stamps;
    std::string note;
  };
  Verification& verification() { return verification_; }

  uint64_t revision() const { return revision_; }
  // Only the first call can fail.
  void note_change() { ledger_->latest_changes[id_] = revision_ = ++ledger_->changes; }

 private:
  // What this connection's readers share.
  struct Reading {
    Reading(const std::string& path, FileId id, std::shared_ptr<Numbering> their_numbering)
        : mark(path, id), numbering(std::move(their_numbering)) {}

    ReaderMark mark;
    std::shared_ptr<Numbering> numbering;
  };

  void mark_again(ReaderMark& mark) const;

  std::string path_;
  FileId id_;
  std::shared_ptr<Ledger> ledger_;
  std::weak_ptr<Reading> reading_;
  std::weak_ptr<Transaction> transaction_;
  Verification verification_;
  uint64_t revision_ = 0;
};

class OpenFiles {
 public:
  // `registry` may be null, which gives a file shared with nothing.
  static std::shared_ptr<SharedFile> find(OpenFiles* registry, const std::string& path);
  // For a format that replaces its file whole: the connection's open work on that real path, if
  // any.
  std::shared_ptr<UnitOfWork> replacement_of(const std::string& path) const;
  void set_replacement(const std::string& path, const std::shared_ptr<UnitOfWork>& work);
  // True if the file is part of a transaction that the connection is committing.
  bool is_being_written(const std::string& path) const;
  Numberings& numberings() const { return ledger_->numberings; }
  // Changes whenever the connection writes to one of these.
  uint64_t revision_of(const std::set<FileId>& files) const;

 private:
  std::shared_ptr<Ledger> ledger_ = std::make_shared<Ledger>();
  std::map<std::string, std::weak_ptr<UnitOfWork>> replacements_;
  WeakCache<std::pair<std::string, FileId>, SharedFile> files_;
};

}  // namespace legacy
