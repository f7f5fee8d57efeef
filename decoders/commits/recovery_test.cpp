#include "decoders/commits/recovery.h"

#include <doctest/doctest.h>

#include "decoders/commits/testing.h"

namespace legacy {
namespace {

// After a writer has died with all of its commit written, but not marked as finished.
struct CrashedCommit : JournalFolder {
  using Kind = JournalFinding::Kind;

  CrashedCommit() {
    put("t.dbf", kNewTable);
    put("t.dbf-journal", journal_with(journal_part()));
  }
  JournalFinding examine() const { return examine_journal(journal_path, files); }
  bool has_journal() const { return system_stamp_of(journal_path).has_value(); }
};

TEST_CASE_FIXTURE(CrashedCommit, "a reader sees the state before a crash, and writes nothing") {
  const JournalFinding finding = examine();
  CHECK(finding.kind == Kind::unfinished);
  CHECK(content_of(finding.before.at(0)) == kOldTable);
  CHECK(get("t.dbf") == kNewTable);
  CHECK(has_journal());
}

TEST_CASE_FIXTURE(CrashedCommit, "a writer undoes an unfinished commit and removes its journal") {
  recover(journal_path, files);
  CHECK(get("t.dbf") == kOldTable);
  CHECK(!has_journal());
  CHECK(examine().kind == Kind::none);
}

TEST_CASE_FIXTURE(CrashedCommit,
                  "a journal that is finished or torn is removed, and undoes nothing") {
  const std::string whole = get("t.dbf-journal");
  for (const std::string& spent :
       {patched(whole, 16, le8(1)), whole.substr(0, 50), std::string()}) {
    put("t.dbf-journal", spent);
    CHECK(examine().kind == Kind::spent);
    recover(journal_path, files);
    CHECK(get("t.dbf") == kNewTable);
    CHECK(!has_journal());
  }
}

TEST_CASE_FIXTURE(CrashedCommit, "a foreign journal stops writers, and is left as it is") {
  put("t.dbf", "another file");
  CHECK(examine().kind == Kind::foreign);
  CHECK_THROWS_AS(recover(journal_path, files), Error);
  CHECK(get("t.dbf") == "another file");
  CHECK(has_journal());
}

TEST_CASE_FIXTURE(CrashedCommit, "a commit is undone in all of its files or in none") {
  put("t.dbf-journal", journal_with(journal_part() + journal_part(2, 2, "t.ntx"), 2, 2));
  add(TableFile::Role::index, "other.ntx", kNewTable);
  CHECK_THROWS_AS(recover(journal_path, files), Error);
  CHECK(get("t.dbf") == kNewTable);
  add(TableFile::Role::index, "T.NTX", kNewTable);
  recover(journal_path, files);
  CHECK(get("t.dbf") == kOldTable);
  CHECK(get("T.NTX") == kOldTable);
  CHECK(get("other.ntx") == kNewTable);
}

TEST_CASE_FIXTURE(CrashedCommit, "a new memo that was edited after the crash is not dropped") {
  put("t.dbf-journal", journal_with(journal_part() + journal_part(2, 1, "t.fpt"), 2, 2));
  add(TableFile::Role::memo, "t.fpt", "01ab456789X!Z");
  CHECK(examine().kind == Kind::foreign);
  CHECK_THROWS_AS(recover(journal_path, files), Error);
  CHECK(get("t.dbf") == kNewTable);
  SUBCASE("no record leads to it") { put("t.dbf", kOldTable); }
  SUBCASE("it was only followed by another") { put("t.fpt", "01ab456789XYZ!"); }
  const std::string memos = get("t.fpt");
  recover(journal_path, files);
  CHECK(get("t.dbf") == kOldTable);
  CHECK(get("t.fpt") == memos);
}

TEST_CASE_FIXTURE(CrashedCommit, "the second file of a version 1 journal is the memo file") {
  put("t.dbf-journal", journal_with(journal_part(1) + journal_part(1), 1, 2));
  put("t.dbf", "0123456789X");
  add(TableFile::Role::memo, "t.dbt", kNewTable);
  recover(journal_path, files);
  CHECK(get("t.dbf") == kOldTable);
  CHECK(get("t.dbt") == kOldTable);
}

TEST_CASE_FIXTURE(JournalFolder, "a live writer's journal is read through, and never recovered") {
  const auto pending = pending_table(kNewTable);
  const Journal journal = write_journal(pending);
  journal.apply(0, *files[0].file, *pending);
  const JournalFinding finding = examine_journal(journal_path, files);
  CHECK(finding.kind == JournalFinding::Kind::live);
  CHECK(content_of(finding.before.at(0)) == kOldTable);
  CHECK_THROWS_AS(recover(journal_path, files), Error);
  CHECK(get("t.dbf") == kNewTable);
}

TEST_CASE_FIXTURE(JournalFolder, "a table that is changed after a crash in a pack is scrambled") {
  write_journal(pending_table("01789"));
  put("t.dbf", "!178956789");
  CHECK(examine_journal(journal_path, files).kind == JournalFinding::Kind::scrambled);
  CHECK_THROWS_AS(recover(journal_path, files), Error);
}

}  // namespace
}  // namespace legacy
