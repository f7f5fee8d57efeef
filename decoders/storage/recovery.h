#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "decoders/storage/source.h"

// What to do about a journal that lies beside a table.
namespace legacy {

struct JournalFinding {
  enum class Kind : uint8_t {
    none,
    spent,       // incomplete, or its commit went through
    live,        // its writer is still at work
    unfinished,  // its writer died partway
    foreign,     // it belongs to other files
  };

  Kind kind = Kind::none;
  // The files as they were before the commit; missing or null where they can be read as they are.
  std::vector<std::shared_ptr<Stream>> before;
};

// For readers; writes nothing. `paths` are the table's files, the main one first.
JournalFinding examine_journal(const std::string& journal_path, std::span<const std::string> paths);

// For the one writer: undoes an unfinished commit and removes the journal.
void recover(const std::string& journal_path, std::span<const std::shared_ptr<const File>> files);

}  // namespace legacy
