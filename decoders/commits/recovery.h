#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "decoders/commits/journal.h"

// What to do about a journal that lies beside a table.
namespace legacy {

struct JournalFinding {
  enum class Kind : uint8_t {
    none,
    spent,       // incomplete, or its commit went through
    live,        // its writer is still at work
    unfinished,  // its writer died partway
    foreign,     // it belongs to other files, or another program has changed these since
    scrambled,   // likewise, and its commit was moving records or memos
  };

  Kind kind = Kind::none;
  // The files as they were before the commit; missing or null where they can be read as they are.
  std::vector<std::shared_ptr<Stream>> before;
};

// For readers; writes nothing. It opens the files, of which the table's own is the first.
JournalFinding examine_journal(const std::string& journal_path, std::vector<TableFile> files);

struct JournalledIndex {
  std::string path;
  bool is_rewritten = false;  // by another program, since the commit
};

// The index files beside the journal that it names.
std::vector<JournalledIndex> indexes_named_by(const std::string& journal_path);

// For the one writer: undoes an unfinished commit and removes the journal. It does so for all of
// the commit's files or, with an error, for none. An index that another program has rewritten
// meanwhile is left as it is, so it may now be stale. Returns true if there may be such an index.
// It may leave the table claimed exclusively.
bool recover(const std::string& journal_path, std::span<const TableFile> files);

}  // namespace legacy
