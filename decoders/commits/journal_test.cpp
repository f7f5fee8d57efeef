#include "decoders/commits/journal.h"

#include <doctest/doctest.h>

#include "decoders/commits/testing.h"

namespace legacy {
namespace {

std::optional<Journal> journal_from(const std::string& bytes) {
  return Journal::load(file_with(bytes));
}

Journal::State state_under(const std::string& table, uint32_t version = 2) {
  return journal_from(journal_with(journal_part(version), version))
      .value()
      .state_of(0, file_with(table));
}

TEST_CASE_FIXTURE(JournalFolder, "a journal has the documented layout, and precedes any change") {
  write_journal(pending_table(kNewTable));
  CHECK(Journal::path_for(files[0].path) == journal_path);
  CHECK(get("t.dbf-journal") == journal_with(journal_part()));
  CHECK(get("t.dbf") == kOldTable);
}

TEST_CASE_FIXTURE(JournalFolder, "the finished mark is one byte, which the checksum takes as 0") {
  write_journal(pending_table(kNewTable)).mark_finished(true);
  const std::string marked = patched(journal_with(journal_part()), 16, le8(1));
  CHECK(get("t.dbf-journal") == marked);
  CHECK(journal_from(marked).value().is_marked_finished());
  CHECK(!journal_from(journal_with(journal_part())).value().is_marked_finished());
}

TEST_CASE("any commit can be applied, read as it was before, and undone") {
  std::mt19937 random(3);
  for (int round = 0; round < 12; ++round) {
    const JournalFolder folder;
    const File& file = *folder.files[0].file;
    const std::string before = random_bytes(random, 1 + random() % 90'000);
    std::string after = filled_to(6000 + random() % 90'000, before, 'x');
    overwrite(after, random() % (after.size() - 5000), random_bytes(random, 5000));
    folder.put("t.dbf", before);
    const auto pending = folder.pending_table(after);
    folder.write_journal(pending).apply(0, file, *pending);
    REQUIRE((folder.get("t.dbf") == after));

    const Journal journal = journal_from(folder.get("t.dbf-journal")).value();
    CHECK(journal.state_of(0, file) == Journal::State::unfinished);
    CHECK((content_of(journal.before(0, folder.files[0].file)) == before));
    journal.undo(0, file);
    CHECK((folder.get("t.dbf") == before));
  }
}

TEST_CASE("a journal that is torn anywhere is incomplete") {
  const std::string whole = journal_with(journal_part());
  for (size_t at = 0; at < whole.size(); ++at) {
    CAPTURE(at);
    CHECK(!journal_from(whole.substr(0, at)));
    if (at > 16) {
      CHECK(!journal_from(patched(whole, at, le8(ByteView(whole).u8(at) ^ 1U))));
    }
  }
}

TEST_CASE("a whole journal with an impossible patch is damaged, and a later version unsupported") {
  const std::string part = journal_part();
  const std::string past_the_end = patched(part, part.size() - 28, le64(9));
  CHECK(fault_of([&] { journal_from(journal_with(past_the_end)); }) == Fault::damaged);
  CHECK(fault_of([&] { journal_from(journal_with(part, 2, 2)); }) == Fault::damaged);
  CHECK(fault_of([&] { journal_from(journal_with(part, 3)); }) == Fault::unsupported);
}

TEST_CASE("a journal applies to whatever a crash can leave of its commit") {
  for (const char* table :
       {kOldTable, "0123456789X", "0123456789XYZ", "012b456789XYZ", kNewTable}) {
    CHECK_MESSAGE(state_under(table) == Journal::State::unfinished, std::string(table));
  }
  CHECK(state_under(filled_to(13, kOldTable)) == Journal::State::unfinished);
}

TEST_CASE("a file of another size, or with a byte that is neither old nor new, is foreign") {
  for (const char* table :
       {"012345678", "01ab456789XYZ!", "!123456789", "01!3456789XYZ", "0123456789!"}) {
    CHECK_MESSAGE(state_under(table) == Journal::State::foreign, std::string(table));
  }
}

TEST_CASE("a version 1 journal is finished once the file holds all of it") {
  CHECK(state_under("01a3456789XYZ", 1) == Journal::State::unfinished);
  CHECK(state_under(kNewTable, 1) == Journal::State::finished);
}

}  // namespace
}  // namespace legacy
