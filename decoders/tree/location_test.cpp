#include "decoders/tree/location.h"

#include <doctest/doctest.h>

#include "decoders/tree/testing.h"

namespace legacy {
namespace {

struct FolderWithZip : TestFolder {
  using Names = std::vector<std::string>;

  FolderWithZip() {
    put("plain", "on disk");
    put("data.ZIP", zip_with({{"top", "1"}, {"in/b", "in a zip"}, {"in/a", ""}}));
  }
  Location at(std::string_view name) const { return Location(path(name)); }
};

TEST_CASE_FIXTURE(FolderWithZip, "a file is read in the same way on disk and in a zip") {
  CHECK(at("plain").stamp().value().size == 7);
  CHECK(at("plain").stream()->bytes_at(0, 7) == "on disk");
  CHECK(at("data.ZIP/in/b").stamp().value().size == 8);
  CHECK(at("data.ZIP/in/b").stream()->bytes_at(0, 8) == "in a zip");
  CHECK(at("data.ZIP/in/b").source({})->open()->bytes_at(5, 3) == "zip");
}

TEST_CASE_FIXTURE(FolderWithZip, "a zip is a file that holds others, and its folders are implied") {
  CHECK(at("data.ZIP").is_archive());
  CHECK(at("data.ZIP").holds_files());
  CHECK(!is_folder(path("data.ZIP")));
  CHECK(!at("data.ZIP/in").is_archive());
  CHECK(is_folder(path("data.ZIP/in")));
  CHECK(!at("data.ZIP/top").holds_files());
  CHECK(!at("plain").holds_files());
}

TEST_CASE_FIXTURE(FolderWithZip, "a listing is sorted, and names each child once") {
  CHECK(list_folder(path()) == Names{"data.ZIP", "plain"});
  CHECK(list_folder(path("data.ZIP")) == Names{"in", "top"});
  CHECK(list_folder(path("data.ZIP/in")) == Names{"a", "b"});
}

TEST_CASE_FIXTURE(FolderWithZip, "what is missing has no stamp, no names and no bytes") {
  for (const char* name : {"none", "none.zip/a", "data.ZIP/i", "data.ZIP/../plain"}) {
    INFO(std::string(name));
    CHECK(!at(name).stamp());
    CHECK(!at(name).names());
    CHECK_THROWS_AS(at(name).stream(), Error);
    CHECK_THROWS_AS(list_folder(path(name)), Error);
  }
}

TEST_CASE_FIXTURE(FolderWithZip, "neither a zip nor any path into it can be written") {
  CHECK(at("plain").can_be_written());
  CHECK(at("new").can_be_written());
  CHECK(!at("data.ZIP").can_be_written());
  CHECK(!at("data.ZIP/top").can_be_written());
  CHECK(!at("data.ZIP/new").can_be_written());
}

TEST_CASE_FIXTURE(FolderWithZip, "a zip and each of its members are different files") {
  CHECK(at("data.ZIP/top").stamp().value().id != at("data.ZIP").stamp().value().id);
  CHECK(at("data.ZIP/top").stamp().value().id != at("data.ZIP/in/a").stamp().value().id);
}

TEST_CASE_FIXTURE(FolderWithZip, "a folder that is named like a zip is only a folder") {
  std::filesystem::create_directory(native_path(path("folder.zip")));
  put("folder.zip/a", "abc");
  CHECK(!at("folder.zip").is_archive());
  CHECK(at("folder.zip/a").can_be_written());
  CHECK(at("folder.zip/a").stamp().value().size == 3);
}

TEST_CASE_FIXTURE(FolderWithZip, "a path into a damaged zip is an error, not a missing file") {
  put("bad.zip", "no zip at all");
  CHECK(at("bad.zip").stamp().has_value());
  CHECK(fault_of([&] { at("bad.zip/a").stamp(); }) == Fault::damaged);
}

}  // namespace
}  // namespace legacy
