#include "decoders/storage/recovery.h"

#include "decoders/storage/journal.h"
#include "decoders/storage/paths.h"

namespace legacy {
namespace {

using Kind = JournalFinding::Kind;
using Files = std::span<const std::shared_ptr<const File>>;

struct Verdict {
  Kind kind = Kind::spent;
  std::vector<size_t> parts_to_undo;
};

Verdict judge(const Journal& journal, Files files) {
  const bool live = journal.has_live_writer();
  Verdict verdict{live ? Kind::live : Kind::spent, {}};
  for (size_t part = 0; part < std::min(journal.parts(), files.size()); ++part) {
    const auto state = live ? Journal::State::unfinished : journal.state_of(part, *files[part]);
    if (state == Journal::State::foreign && part == 0) {
      return {Kind::foreign, {}};
    }
    if (state != Journal::State::foreign) {
      verdict.parts_to_undo.push_back(part);
    }
    if (state == Journal::State::unfinished && !live) {
      verdict.kind = Kind::unfinished;
    }
  }
  if (verdict.kind == Kind::spent) {
    verdict.parts_to_undo.clear();
  }
  return verdict;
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

JournalFinding examine_journal(const std::string& journal_path,
                               std::span<const std::string> paths) {
  std::optional<File> file = open_journal(journal_path);
  if (!file) {
    return {};
  }
  const std::optional<Journal> journal = Journal::load(std::move(*file));
  if (!journal) {
    return {Kind::spent, {}};
  }
  std::vector<std::shared_ptr<const File>> files;
  for (const std::string& path : paths) {
    files.push_back(std::make_shared<const File>(path, File::Access::read));
  }
  const Verdict verdict = judge(*journal, files);
  JournalFinding finding{verdict.kind, std::vector<std::shared_ptr<Stream>>(files.size())};
  for (const size_t part : verdict.parts_to_undo) {
    finding.before[part] = journal->before(part, files[part]);
  }
  return finding;
}

void recover(const std::string& journal_path, Files files) {
  std::optional<File> file = open_journal(journal_path);
  if (!file) {
    return;
  }
  if (const std::optional<Journal> journal = Journal::load(std::move(*file))) {
    const Verdict verdict = judge(*journal, files);
    if (verdict.kind == Kind::foreign) {
      fail(
          Fault::usage, "the journal ", journal_path,
          " does not belong to the file as it is now; check the table, then move the journal away");
    }
    if (verdict.kind == Kind::live) {
      fail(Fault::busy, "another connection is committing to it");
    }
    for (const size_t part : verdict.parts_to_undo) {
      journal->undo(part, *files[part]);
    }
    // A writer that was killed may have left its last bytes in the system's cache only.
    for (const auto& each : files) {
      each->sync();
    }
  }
  remove_file(journal_path);
  sync_folder(folder_of(journal_path));
}

}  // namespace legacy
