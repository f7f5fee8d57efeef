#include "decoders/commits/whole_file.h"

#include <doctest/doctest.h>

#include "decoders/tree/testing.h"

namespace legacy {
namespace {

// Each change adds one letter to the file "f".
class LetterAppender final : public WholeFileTransaction {
 public:
  explicit LetterAppender(const TestFolder& folder)
      : WholeFileTransaction(Replacement::place_of(folder.path("f"))) {}
  ~LetterAppender() override { rollback(); }

  void append(char letter) {
    added_ += letter;
    note_change();
  }
  bool is_changed() const override { return !added_.empty(); }
  std::string bytes() const override {
    return (file().original() ? *file().original() : "") + added_;
  }

  std::vector<bool> endings;  // whether each replaced the file

 private:
  size_t change_count() const override { return added_.size(); }
  void undo_to(size_t count) noexcept override { added_.resize(count); }
  void undo_all() noexcept override { added_.clear(); }
  void on_end(const std::optional<FileStamp>& /*stamp*/, bool was_replaced) noexcept override {
    endings.push_back(was_replaced);
  }

  std::string added_;
};

struct OldFile : TestFolder {
  OldFile() { put("f", "old"); }
};

TEST_CASE_FIXTURE(OldFile, "a whole file changes at the sync, and a commit leaves nothing else") {
  LetterAppender work(*this);
  work.append('a');
  CHECK(get("f") == "old");
  work.sync();
  CHECK(get("f") == "olda");
  work.append('b');
  work.sync();
  work.commit();
  work.rollback();
  CHECK(get("f") == "oldab");
  CHECK(!work.is_open());
  CHECK(work.endings == std::vector{true});
  CHECK(names().size() == 1);
}

TEST_CASE_FIXTURE(OldFile, "a rollback after the sync brings the old file back") {
  LetterAppender work(*this);
  work.append('a');
  work.sync();
  work.rollback();
  CHECK(get("f") == "old");
  CHECK(work.endings == std::vector{false});
  CHECK(names().size() == 1);
}

TEST_CASE_FIXTURE(TestFolder, "a rollback removes a file that the transaction made") {
  LetterAppender work(*this);
  work.append('a');
  work.sync();
  CHECK(get("f") == "a");
  work.rollback();
  CHECK(names().empty());
}

TEST_CASE_FIXTURE(OldFile, "a commit without changes leaves the very same file") {
  const std::optional<FileStamp> before = system_stamp_of(path("f"));
  LetterAppender work(*this);
  work.sync();
  work.commit();
  CHECK(is_same_content(system_stamp_of(path("f")), before));
  CHECK(work.endings == std::vector{false});
}

TEST_CASE_FIXTURE(OldFile, "a savepoint outlasts a rollback to it, but not its release") {
  LetterAppender work(*this);
  work.append('a');
  work.savepoint(0);
  work.append('b');
  work.savepoint(1);
  for (const char letter : {'c', 'd'}) {
    work.append(letter);
    work.savepoint(1);  // a repeated call does not move it
    work.rollback_to(1);
    CHECK(work.bytes() == "oldab");
  }
  work.append('e');
  work.release(1);
  work.rollback_to(1);
  CHECK(work.bytes() == "oldabe");
  work.rollback_to(0);
  CHECK(work.bytes() == "olda");
}

TEST_CASE_FIXTURE(OldFile, "changes that are taken back after a sync are gone with the next") {
  LetterAppender work(*this);
  work.append('a');
  work.sync();
  work.rollback_to(-1);
  work.sync();
  CHECK(get("f") == "old");
}

TEST_CASE_FIXTURE(OldFile, "a whole file has one writer at a time, also once it is replaced") {
  LetterAppender work(*this);
  CHECK_THROWS_AS(LetterAppender{*this}, Error);
  work.append('a');
  work.sync();
  CHECK_THROWS_AS(LetterAppender{*this}, Error);
  work.commit();
  CHECK(LetterAppender(*this).bytes() == "olda");
}

TEST_CASE_FIXTURE(OldFile, "another program's change to a whole file is never overwritten") {
  LetterAppender work(*this);
  work.append('a');
  put("f", "theirs");
  CHECK_THROWS_AS(work.sync(), Error);
  work.rollback();
  CHECK(get("f") == "theirs");
  CHECK(names().size() == 1);
}

}  // namespace
}  // namespace legacy
