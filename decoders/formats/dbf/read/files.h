#pragma once

#include <memory>
#include <string>
#include <vector>

#include "decoders/commits/open_files.h"
#include "decoders/commits/recovery.h"
#include "decoders/formats/dbf/read/header.h"
#include "decoders/formats/dbf/read/memo.h"
#include "decoders/formats/dbf/read/options.h"
#include "decoders/tree/watch.h"

namespace legacy::dbf {

// A table's files as a reader should see them: with this connection's uncommitted changes, without
// anyone's half-made commit, and expanded if they are compressed.
struct Files {
  Files(std::string table_path, const Options& options);

  std::string path;
  std::shared_ptr<SharedFile> shared;
  std::weak_ptr<Transaction> transaction;  // if the sources are its pending files
  bool in_transaction = false;
  Watch watch;
  JournalFinding::Kind journal = JournalFinding::Kind::none;

  SourcePtr data;
  Header header;
  MemoFile memo;
  bool compressed = false;
  std::optional<std::string> expansion_problem;  // known only when salvaging
};

Error scrambled_error(const std::string& journal_path);

// The table's file, then its memo file if it needs and has one.
std::vector<TableFile> data_files_of(const std::string& table_path, const Options& options);

// Uncounted records reach up to the first end mark. Finding that takes a walk, so unless `exact`
// they are taken to fill the file.
Extent extent_of(const Files& files, bool exact);

}  // namespace legacy::dbf
