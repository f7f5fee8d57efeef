#include "decoders/formats/dbf/write/joining.h"

#include "decoders/formats/dbf/index/upkeep.h"
#include "decoders/formats/dbf/read/container.h"
#include "decoders/system/file.h"
#include "decoders/system/paths.h"
#include "decoders/text/utf8.h"
#include "decoders/tree/location.h"

namespace legacy::dbf {
namespace {

// The header, record and file locks of Clipper, FoxPro and dBASE IV all lie in the first range,
// and those of 64-bit Harbour in the second. Byte 0 of the memo file is its lock.
std::vector<Transaction::LockRange> xbase_locks(bool has_memo) {
  constexpr uint64_t kLowest = 1'000'000'000;
  constexpr uint64_t kFourGigabytes = uint64_t{1} << 32;
  std::vector<Transaction::LockRange> locks = {{0, kLowest, kFourGigabytes - kLowest},
                                               {0, 0x7F00000000000000, kFourGigabytes}};
  if (has_memo && !File::kLocksBlockReading) {
    locks.push_back({1, 0, 1, true});
  }
  return locks;
}

// What a transaction opens and locks.
struct Holdings {
  Holdings(const std::string& path, const Options& options, std::span<const FoundIndex> indexes)
      : files(data_files_of(path, options)), locks(xbase_locks(files.size() > 1)) {
    for (const FoundIndex& index : indexes) {
      if (index.kind) {
        add(index.path, *index.kind);
      }
    }
  }

  // The journal tells index files apart by their names alone.
  void add(const std::string& index, IndexKind kind) {
    for (const TableFile& other : files) {
      if (case_folded(file_name_of(other.path)) == case_folded(file_name_of(index))) {
        refuse_index(concat("the index ", index), "another of the table's files has its name");
      }
    }
    for (const Transaction::LockRange& lock : index_locks(files.size())) {
      locks.push_back(lock);
    }
    files.push_back({TableFile::Role::index, index, nullptr,
                     kind == IndexKind::ntx
                         ? +[](const File& file) { pass_undone_count(file, IndexKind::ntx); }
                         : +[](const File& file) { pass_undone_count(file, IndexKind::cdx); }});
  }

  std::vector<TableFile> files;
  std::vector<Transaction::LockRange> locks;
};

std::vector<std::string> paths_of(const TableIndexes& indexes) {
  std::vector<std::string> paths;
  paths.reserve(indexes.own.size() + indexes.doubtful.size());
  for (const FoundIndex& index : indexes.own) {
    paths.push_back(index.path);
  }
  for (const DoubtfulIndex& index : indexes.doubtful) {
    paths.push_back(index.path);
  }
  return paths;
}

bool has_namesake(const std::vector<std::string>& paths, const std::string& path) {
  return std::any_of(paths.begin(), paths.end(), [&](const std::string& each) {
    return case_folded(file_name_of(each)) == case_folded(file_name_of(path));
  });
}

// An index that the commit left halfway matches no table, so there the journal's word must do. It
// also settles a doubt about one that the old program has rebuilt since, whatever indexes= says.
std::vector<FoundIndex> indexes_to_recover(const std::string& path, const Options& options,
                                           const std::string& journal_path) {
  const TableIndexes found = find_indexes(path, options);
  Options searching = options;
  std::erase_if(searching.given,
                [](const auto& each) { return each.first->name == kIndexes.name; });
  std::vector<FoundIndex> indexes = found.own;
  for (const auto& [named, is_rewritten] : indexes_named_by(journal_path)) {
    if (!has_namesake(paths_of({indexes, {}}), named) &&
        (!is_rewritten || has_namesake(paths_of(find_indexes(path, searching)), named))) {
      indexes.push_back({named, kind_of_index(named)});
    }
  }
  std::erase_if(indexes, [](const FoundIndex& index) { return !index.kind; });
  return indexes;
}

// The old program may have rebuilt an index from the records that are now rolled back. That is
// mended in a commit of its own, whatever becomes of the user's transaction.
void recover_table(const std::string& path, const Options& options,
                   const std::shared_ptr<SharedFile>& shared) {
  const std::vector<FoundIndex> indexes = indexes_to_recover(path, options, shared->journal_path());
  const Holdings all(path, options, indexes);
  const auto transaction = std::make_shared<Transaction>(shared, all.files, all.locks);
  if (!transaction->has_index_to_mend()) {
    return;
  }
  shared->set_transaction(transaction);
  try {
    const DbfTable table(path, options, long_column_names);
    IndexUpkeep upkeep(table, *transaction, indexes, IndexUpkeep::Purpose::mend);
    transaction->change([&] { upkeep.rebuild_faulty(); });
    transaction->sync();
    transaction->commit();
  } catch (const Error& error) {
    // Not Fault::busy, which would be tried again, and then find no journal.
    if (!options.is_on(kDetachIndex)) {
      fail(Fault::read_only,
           "an unfinished write was rolled back, but an index that was rebuilt since is now stale, "
           "and must be rebuilt before the table's own program is used: ",
           error.what());
    }
  }
}

// The table's own program can build an index while we hold our locks, since that only reads. Those
// of another table that is in the same commit may fit this one for a moment.
std::function<void()> look_for_new_indexes(const std::string& path, const Options& options,
                                           std::span<const FoundIndex> known) {
  return [path, options, known = paths_of({{known.begin(), known.end()}, {}}),
          before = stamp_of(folder_of(path))] {
    if (stamp_of(folder_of(path)) == before) {
      return;
    }
    for (const std::string& index : paths_of(find_indexes(path, options))) {
      if (!has_namesake(known, index) &&
          !(options.open_files && options.open_files->is_being_written(index))) {
        fail(Fault::io, printable(file_name_of(index)),
             ", which may be an index of it, appeared during the transaction; nothing was written, "
             "so make the changes again");
      }
    }
  };
}

}  // namespace

TableIndexes recover_and_find_indexes(const std::string& path, const Options& options) {
  const std::shared_ptr<SharedFile> shared = OpenFiles::find(options.open_files.get(), path);
  if (shared->transaction() || !stamp_of(shared->journal_path())) {
    return find_indexes(path, options);
  }
  const std::optional<FileStamp> before = stamp_of(path);
  recover_table(path, options, shared);
  TableIndexes indexes = find_indexes(path, options);
  try {
    if (stamp_of(path) != before &&
        std::any_of(indexes.doubtful.begin(), indexes.doubtful.end(),
                    [](const DoubtfulIndex& index) { return index.is_stale; })) {
      indexes.require_no_doubt();
    }
  } catch (const Error& error) {
    throw error.preceded_by(
        "an unfinished write was rolled back, and an index that was built since may now be "
        "stale: ");
  }
  return indexes;
}

void confirm_indexes(const std::string& path, const Options& options, TableIndexes& indexes) {
  if (indexes.doubtful.empty() && stamp_of(path) == indexes.table_stamp) {
    return;
  }
  TableIndexes now = find_indexes(path, options);
  if (paths_of({now.own, {}}) != paths_of({indexes.own, {}})) {
    fail(Fault::busy, "it is locked: another program was writing to it a moment ago");
  }
  indexes = std::move(now);
}

std::shared_ptr<Transaction> join_transaction(const std::string& path, const Options& options,
                                              std::span<const FoundIndex> indexes) {
  const std::shared_ptr<SharedFile> shared = OpenFiles::find(options.open_files.get(), path);
  std::shared_ptr<Transaction> transaction = shared->transaction();
  const bool detaches = options.is_on(kDetachIndex);
  const auto [files, locks] = Holdings(path, options, indexes.first(detaches ? 0 : indexes.size()));
  const auto is_same = [](const TableFile& a, const TableFile& b) {
    return real_path(a.path) == real_path(b.path);
  };
  if (!transaction) {
    transaction = std::make_shared<Transaction>(shared, files, locks);
    shared->set_transaction(transaction);
    transaction->set_last_look(look_for_new_indexes(path, options, indexes));
  } else if (!std::equal(files.begin(), files.end(), transaction->files().begin(),
                         transaction->files().end(), is_same)) {
    fail(Fault::busy, "this transaction already writes it with another memo file or other indexes");
  }
  return transaction;
}

}  // namespace legacy::dbf
