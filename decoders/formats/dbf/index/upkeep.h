#pragma once

#include <deque>
#include <span>
#include <string>
#include <vector>

#include "decoders/commits/transaction.h"
#include "decoders/formats/dbf/index/open_index.h"
#include "decoders/formats/dbf/index/sort_order.h"

namespace legacy::dbf {

// The locks that running programs take on an index, which is file `part` of a transaction.
std::vector<Transaction::LockRange> index_locks(size_t part);
[[noreturn]] void refuse_index(std::string_view title, std::string_view reason);

// The transaction must hold that file.
const std::shared_ptr<PendingFile>& pending_index(const Transaction& transaction,
                                                  const FoundIndex& index);

// Keeps a table's indexes current within a transaction that holds their files.
class IndexUpkeep {
 public:
  // To `alter`, the tags are not verified, and the caller gives each its habits.
  enum class Purpose : uint8_t { edit, mend, alter };

  // Verifies every tag, unless the connection has done so for these versions of the files. Throws
  // if one cannot be kept or, unless it is to be mended, is stale or damaged.
  IndexUpkeep(const DbfTable& table, Transaction& transaction, std::span<const FoundIndex> indexes,
              Purpose purpose);

  // Works out what a record's change does to the tags, and throws Fault::constraint if one forbids
  // it. The records are as Row::bytes; `before` is empty for a new one.
  void draft(ByteView before, ByteView after, uint32_t number);
  void write_draft();
  // From the transaction's records. Returns the number of tags.
  uint64_t rebuild();
  // Likewise, but only the files that have a stale or damaged tag.
  void rebuild_faulty();
  void rebuild(OpenIndex& index);

  const KeyScope& scope() const { return scope_; }
  std::deque<OpenIndex>& indexes() { return indexes_; }

  // As the transaction has them.
  Records records() const;

 private:
  struct Change {
    IndexFile* file = nullptr;
    const OpenIndex::KeptTag* tag = nullptr;
    std::string removed;  // an entry, or empty; so is the next
    std::string added;
  };

  Remedy by_program() const;
  void require_no_uncounted(OpenIndex& index, const OpenIndex::KeptTag& tag) const;
  void admit(Change& change);
  void feed(const OpenIndex::KeptTag& kept, const IndexFile::Sink& sink);

  const DbfTable& table_;
  Transaction& transaction_;
  KeyScope scope_;
  SortOrder order_;
  std::deque<OpenIndex> indexes_;
  std::vector<Change> changes_;
};

}  // namespace legacy::dbf
