#include "decoders/commits/recovery.h"

#include "decoders/system/file.h"
#include "decoders/system/paths.h"
#include "decoders/text/utf8.h"
#include "decoders/tree/companions.h"
#include "decoders/tree/location.h"

namespace legacy {
namespace {

using Finding = JournalFinding::Kind;
using Role = TableFile::Role;

struct Verdict {
  Finding kind = Finding::spent;
  std::vector<std::pair<size_t, size_t>> to_undo;  // each a part and its file
  std::vector<const Journal::Part*> out_of_view;
};

std::optional<size_t> file_for(const Journal::Part& part, std::span<const TableFile> files) {
  for (size_t index = 0; index < files.size(); ++index) {
    if (files[index].role == part.role &&
        (part.role != Role::index ||
         case_folded(file_name_of(files[index].path)) == case_folded(part.name))) {
      return index;
    }
  }
  return std::nullopt;
}

// An ordinary commit leaves each value old or new, but a pack or an alteration leaves them in each
// other's places.
bool moves_data(const Journal::Part& part) {
  return part.role == Role::memo
             ? !part.only_appends()
             : part.role == Role::table && (part.new_size < part.old_size || part.is_rearranged);
}

// The table is written last, so once it has changed, its records lead to the new memos. A program
// may have edited one of those where it lies, and rolling back would drop that edit.
bool has_edited_memo(const Journal& journal, size_t memo_part, const File& memos,
                     const File& table) {
  const Journal::Progress records = journal.progress_of(0, table);
  return (records.has_grown || records.has_any_patch) &&
         !journal.progress_of(memo_part, memos).has_whole_tail;
}

Verdict judge(const Journal& journal, std::span<const TableFile> files) {
  const bool live = journal.has_live_writer();
  if (journal.is_marked_finished() && !live) {
    return {};
  }
  const std::vector<Journal::Part>& parts = journal.parts();
  Verdict verdict{live ? Finding::live : Finding::spent, {}};
  for (size_t part = 0; part < parts.size(); ++part) {
    const std::optional<size_t> file = file_for(parts[part], files);
    if (!file) {
      const bool is_changed =
          !parts[part].patches.empty() || parts[part].old_size != parts[part].new_size;
      if (is_changed || parts[part].role != Role::index) {
        verdict.out_of_view.push_back(&parts[part]);
      }
      continue;
    }
    const auto state =
        live ? Journal::State::unfinished : journal.state_of(part, *files[*file].file);
    // Another program's memos may stay where ours were to go, and its index is mended afterwards.
    if (state == Journal::State::foreign &&
        (part == 0 || moves_data(parts[part]) ||
         (parts[part].role == Role::memo && verdict.kind == Finding::unfinished &&
          has_edited_memo(journal, part, *files[*file].file, *files[0].file)))) {
      const bool scrambled = std::any_of(parts.begin(), parts.end(), moves_data);
      return {scrambled ? Finding::scrambled : Finding::foreign, {}};
    }
    if (state != Journal::State::foreign) {
      verdict.to_undo.emplace_back(part, *file);
    }
    if (state == Journal::State::unfinished && !live) {
      verdict.kind = Finding::unfinished;
    }
  }
  if (verdict.kind == Finding::spent) {
    verdict.to_undo.clear();
  }
  return verdict;
}

void require_recoverable(const Verdict& verdict, const std::string& journal_path) {
  if (verdict.kind == Finding::foreign || verdict.kind == Finding::scrambled) {
    fail(Fault::usage, "the journal ", journal_path,
         " does not belong to the file as it is now; check the table, move the journal away, and "
         "then run legacy_check");
  }
  if (verdict.kind == Finding::live) {
    fail(Fault::busy, "another connection is committing to it");
  }
  if (!verdict.out_of_view.empty()) {
    const Role role = verdict.out_of_view[0]->role;
    std::string names;
    for (const Journal::Part* part : verdict.out_of_view) {
      if (part->role == role && !part->name.empty()) {
        names += concat(names.empty() ? " " : ", and ", printable(part->name));
      }
    }
    const bool is_memo = role == Role::memo;
    fail(Fault::usage, "the unfinished write in ", journal_path, " also changed the ",
         is_memo ? "memo" : "index", " file", names,
         is_memo ? Remedy{"memo=", "; give its path with memo=, so that all is rolled back"}
                 : Remedy{"indexes=",
                          "; give its path with indexes=, so that all is rolled back, or if it was "
                          "deleted, let the table's own program build it again first"});
  }
}

// A program that has the table open would go on with record numbers that have moved.
void require_sole_use(const Journal& journal, const File& table) {
  if (std::any_of(journal.parts().begin(), journal.parts().end(), moves_data) &&
      !table.try_claim(File::Lock::exclusive)) {
    fail(Fault::busy,
         "it is locked: another program has it open, and must close it before the unfinished pack "
         "or alteration can be rolled back");
  }
}

// Nothing if it is not there, which may be because its writer has just finished.
std::optional<File> open_journal(const std::string& path) {
  for (int attempt = 0; stamp_of(path); ++attempt) {
    try {
      return File(path, File::Access::read);
    } catch (const Error& error) {
      if (attempt == 2) {
        throw error.within(path);
      }
    }
  }
  return std::nullopt;
}

}  // namespace

JournalFinding examine_journal(const std::string& journal_path, std::vector<TableFile> files) {
  std::optional<File> file = open_journal(journal_path);
  if (!file) {
    return {};
  }
  const std::optional<Journal> journal = Journal::load(std::move(*file));
  if (!journal) {
    return {Finding::spent, {}};
  }
  for (TableFile& each : files) {
    each.file = std::make_shared<const File>(each.path, File::Access::read);
  }
  const Verdict verdict = judge(*journal, files);
  JournalFinding finding{verdict.kind, std::vector<std::shared_ptr<Stream>>(files.size())};
  for (const auto& [part, index] : verdict.to_undo) {
    finding.before[index] = journal->before(part, files[index].file);
  }
  return finding;
}

std::vector<JournalledIndex> indexes_named_by(const std::string& journal_path) {
  std::optional<File> file = open_journal(journal_path);
  const std::optional<Journal> journal = file ? Journal::load(std::move(*file)) : std::nullopt;
  std::vector<JournalledIndex> indexes;
  for (size_t number = 0; journal && number < journal->parts().size(); ++number) {
    const Journal::Part& part = journal->parts()[number];
    const std::optional<std::string> path =
        part.role == Role::index ? find_within(folder_of(journal_path), part.name) : std::nullopt;
    if (path && !is_folder(*path)) {
      indexes.push_back({*path, journal->state_of(number, File(*path, File::Access::read)) ==
                                    Journal::State::foreign});
    }
  }
  return indexes;
}

bool recover(const std::string& journal_path, std::span<const TableFile> files) {
  std::optional<File> file = open_journal(journal_path);
  if (!file) {
    return false;
  }
  bool leaves_index = false;
  if (const std::optional<Journal> journal = Journal::load(std::move(*file))) {
    const Verdict verdict = judge(*journal, files);
    require_recoverable(verdict, journal_path);
    if (!verdict.to_undo.empty()) {
      require_sole_use(*journal, *files[0].file);
    }
    auto indexes_left = std::count_if(
        files.begin(), files.end(), [](const TableFile& each) { return each.role == Role::index; });
    for (const auto& [part, index] : verdict.to_undo) {
      const TableFile& undone = files[index];
      journal->undo(part, *undone.file);
      if (undone.after_recovery != nullptr && !journal->parts()[part].patches.empty()) {
        undone.after_recovery(*undone.file);
      }
      indexes_left -= undone.role == Role::index ? 1 : 0;
    }
    leaves_index = !verdict.to_undo.empty() && indexes_left > 0;
    // A writer that was killed may have left its last bytes in the system's cache only.
    for (const TableFile& each : files) {
      each.file->sync();
    }
  }
  remove_file(journal_path);
  sync_folder(folder_of(journal_path));
  return leaves_index;
}

}  // namespace legacy
