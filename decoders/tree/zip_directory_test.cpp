#include "decoders/tree/zip_directory.h"

#include <doctest/doctest.h>

#include "decoders/tree/testing.h"

namespace legacy {
namespace {

auto directory_in(const std::string& zip) {
  Reader file(stream_with(zip));
  return read_zip_directory(file).files;
}

std::string member_in(const std::string& zip, const std::string& name) {
  Reader file(stream_with(zip));
  const ZipEntry entry = read_zip_directory(file).files.at(name);
  return zip.substr(data_offset_of(entry, file), entry.stored_size);
}

// Its directory starts at 40, and its last record at 87.
std::string small_zip(const std::string& comment = "") {
  return zip_with({{"a", "123456789"}}, comment);
}

TEST_CASE("a zip's directory gives each file's size, checksum and place") {
  const std::string zip = zip_with({{"a", "123456789"}, {"in/b", "second"}});
  const auto directory = directory_in(zip);
  CHECK(directory.size() == 2);
  CHECK(directory.at("a").size == 9);
  CHECK(directory.at("a").crc == 0xCBF43926);
  CHECK(directory.at("in/b").header_offset == 40);
  CHECK(member_in(zip, "in/b") == "second");
  CHECK(directory_in(zip_with({})).empty());
}

TEST_CASE("a zip may have a program before it, and any comment or padding after it") {
  CHECK(member_in(filled_to(100, "MZ") + small_zip(), "a") == "123456789");
  CHECK(member_in(small_zip(filled_to(0xFFFF, "PK\5\6")), "a") == "123456789");
  CHECK(member_in(small_zip() + "\x1A\x1A", "a") == "123456789");
}

TEST_CASE("folders and paths that lead out are no members") {
  const auto directory =
      directory_in(zip_with({{"in/"}, {"../a"}, {"in\\..\\..\\a"}, {le16('a')}, {"/./in\\\\b"}}));
  CHECK(directory.size() == 1);
  CHECK(directory.contains("in/b"));
}

TEST_CASE("a member's name is UTF-8 if it can be, and else code page 437") {
  CHECK(directory_in(zip_with({{"\xC3\xA9"}})).contains("é"));
  CHECK(directory_in(zip_with({{"\x82"}})).contains("é"));
}

TEST_CASE("a Unicode path counts only while it has the stored name's checksum") {
  const std::string extra = concat(le16(0x7075), le16(7), le8(1), le32(0xCBF43926), "ж");
  CHECK(directory_in(zip_with({{"123456789", "", extra}})).contains("ж"));
  CHECK(directory_in(zip_with({{"renamed", "", extra}})).contains("renamed"));
}

TEST_CASE("a zip64 extra field holds only the numbers that overflowed") {
  const std::string extra = concat(le16(1), le16(16), le64(5'000'000'000), le64(6'000'000'000));
  std::string zip = zip_with({{"a", "123456789", extra}});
  overwrite(zip, 40 + 24, le32(UINT32_MAX));
  overwrite(zip, 40 + 42, le32(UINT32_MAX));
  const ZipEntry entry = directory_in(zip).at("a");
  CHECK(entry.size == 5'000'000'000);
  CHECK(entry.stored_size == 9);
  CHECK(entry.header_offset == 6'000'000'000);
}

TEST_CASE("a zip64 record places the directory") {
  const std::string record =
      concat("PK\6\6", le64(44), le16(45), le16(45), le64(0), le64(1), le64(1), le64(47), le64(40));
  const std::string locator = concat("PK\6\7", le32(0), le64(87), le32(1));
  const std::string zip =
      patched(small_zip(), 87 + 12, le64(UINT64_MAX)).insert(87, record + locator);
  CHECK(member_in(zip, "a") == "123456789");
  CHECK(member_in("MZ" + zip, "a") == "123456789");
}

TEST_CASE("a zip that is cut short or points astray is damaged, and a split one unsupported") {
  const auto fault_in = [](const std::string& zip) {
    return fault_of([&] { member_in(zip, "a"); });
  };
  const std::string sound = small_zip();
  for (size_t size = 0; size < sound.size(); ++size) {
    CHECK(fault_in(sound.substr(0, size)) == Fault::damaged);
  }
  CHECK(fault_in(patched(sound, 40, "XX")) == Fault::damaged);
  CHECK(fault_in(patched(sound, 40 + 28, le16(1000))) == Fault::damaged);  // the name's length
  CHECK(fault_in(patched(sound, 40 + 42, le32(1))) == Fault::damaged);     // the member's offset
  CHECK(fault_in(patched(sound, 87 + 12, le32(88))) == Fault::damaged);    // the directory's size
  CHECK(fault_in(patched(sound, 87 + 16, le32(41))) == Fault::damaged);    // and its offset
  CHECK(fault_in(patched(sound, 87 + 4, le16(1))) == Fault::unsupported);
}

}  // namespace
}  // namespace legacy
