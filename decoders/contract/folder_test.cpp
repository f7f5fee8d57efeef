#include "decoders/contract/folder.h"

#include <doctest/doctest.h>

#include <thread>

#include "decoders/tree/testing.h"

namespace legacy {
namespace {

int files_recognised = 0;

constexpr Format kLetterFormat = {
    .name = "letter",
    .recognises =
        [](Reader& file) { return ++files_recognised > 0 && file.up_to(0, 4).chars() == "Dear"; },
    .ending = "let",
    .companions = "env",
    .recognises_companion = [](const std::string&,
                               Reader& file) { return file.up_to(0, 2).chars() == "PS"; },
};
constexpr const Format* kLetterFormats[] = {&kLetterFormat};

std::string described(const Folder& folder) {
  std::string text;
  for (const FolderFile& file : folder.files()) {
    text += concat(file_name_of(file.path), ':', "-TBC!U"[static_cast<size_t>(file.role)],
                   file_name_of(file.table), ' ');
  }
  return text;
}

TEST_CASE("a survey tells tables, backups and companions, and whose they are") {
  const TestFolder files;
  for (const char* name : {"A.BAK", "a.001", "a.let", "lone.old"}) {
    files.put(name, "Dear");
  }
  files.put("A.ENV", "stamp");
  files.put("a.ps1", "PS");
  files.put("b.env", "stamp");
  files.put("loose.x", "PS");
  CHECK(described(*Folders(kLetterFormats).survey(files.path())) ==
        "A.BAK:Ba.let A.ENV:Ca.let a.001:T a.let:T a.ps1:Ca.let b.env:- lone.old:B loose.x:C ");
}

TEST_CASE("a survey is kept, and follows the folder") {
  const TestFolder files;
  files.put("a.let", "Dear");
  files.put("a.env", "stamp");
  std::this_thread::sleep_for(std::chrono::milliseconds(30));
  Folders folders(kLetterFormats);
  const std::shared_ptr<Folder> folder = folders.survey(files.path());
  const uint64_t version = folder->version();
  if (!may_change_unseen(folder->files()[0].stamp)) {
    files_recognised = 0;
    CHECK(folders.survey(files.path())->version() == version);
    CHECK(files_recognised == 0);
  }
  files.put("a.let", "Junk!");
  files.put("b.let", "Dear");
  CHECK(described(*folders.survey(files.path())) == "a.env:- a.let:- b.let:T ");
  CHECK(folder->version() > version);
}

TEST_CASE("a zip is surveyed like a folder") {
  const TestFolder files;
  files.put("z.zip", zip_with({{"a.let", "Dear"}, {"a.env", "stamp"}}));
  CHECK(described(*Folders(kLetterFormats).survey(files.path("z.zip"))) == "a.env:Ca.let a.let:T ");
}

}  // namespace
}  // namespace legacy
