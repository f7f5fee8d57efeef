#include "decoders/formats/dbisam/header.h"

#include <doctest/doctest.h>

#include "decoders/base/testing.h"
#include "decoders/streams/testing.h"

namespace legacy::dbisam {
namespace {

// Three rows of an AutoInc and a String of 9.
std::string format4_table() {
  std::string bytes(512 + 2 * 768, '\0');
  overwrite(bytes, 0x08, le8(6));
  overwrite(bytes, 0x1D, le32(4));
  overwrite(bytes, 0x2D, le16(48) + le16(2));
  overwrite(bytes, 512, le16(1) + "\2Idstale");
  overwrite(bytes, 512 + 0xA4, concat(le8(6), le8(29), le16(0), '\0', le16(4), '\0', le16(25)));
  overwrite(bytes, 1280, le16(2) + "\4Name");
  overwrite(bytes, 1280 + 0xA4, concat(le8(1), le8(0), le16(9), '\0', le16(10), '\0', le16(30)));
  return bytes;
}

Header dbisam_header(const std::string& bytes) {
  Reader file(stream_with(bytes));
  return read_header(file);
}

TEST_CASE("DBISAM's rows follow the definitions, and are one fewer than the next slot") {
  const Header header = dbisam_header(format4_table());
  CHECK(header.format == 4);
  CHECK(header.rows.start == 2048);
  CHECK(header.rows.stride == 48);
  CHECK(header.count == 3);
  CHECK(dbisam_header(patched(format4_table(), 0x1D, le32(0))).count == 0);
}

TEST_CASE("a DBISAM field has a counted name, and its value follows its flag") {
  const Header header = dbisam_header(format4_table());
  REQUIRE(header.fields.size() == 2);
  CHECK(header.fields[0].stored_name == "Id");
  CHECK(header.fields[0].form == Form::int32);
  CHECK(header.fields[1].form == Form::text);
  CHECK(header.fields[1].offset == 31);
  CHECK(header.fields[1].size == 10);
  CHECK(header.fields[1].declared_length == 9);
}

TEST_CASE("a DBISAM type that is unknown, or has the wrong size, is read as bytes") {
  CHECK(dbisam_header(patched(format4_table(), 512 + 0xA4, le8(99))).fields.at(0).form ==
        Form::bytes);
  CHECK(dbisam_header(patched(format4_table(), 512 + 0xA9, le16(3))).fields.at(0).form ==
        Form::bytes);
}

TEST_CASE("a format 3 AutoInc is the id in the row's header, and has no flag") {
  std::string bytes(127 + 768, '\0');
  overwrite(bytes, 0x08, le8(5));
  overwrite(bytes, 0x15, le16(9) + le16(1));
  overwrite(bytes, 127, le16(1) + "\2Id");
  overwrite(bytes, 127 + 0x54, concat(le8(6), le8(29), le16(0), le16(4), le16(5)));
  const Header header = dbisam_header(bytes);
  CHECK(header.format == 3);
  CHECK(header.rows.start == 895);
  CHECK(header.fields.at(0).offset == 5);
  CHECK(!header.fields.at(0).has_flag);
}

TEST_CASE("DBISAM's last update is 693,594 less than the days since 1899-12-30") {
  const std::string noon = le_bytes(25'569.5 - 693'594);
  CHECK(dbisam_header(patched(format4_table(), 0x3F, noon)).modified == "1970-01-01 12:00:00");
  CHECK(dbisam_header(patched(format4_table(), 0x3F, le64(UINT64_MAX))).modified.empty());
}

TEST_CASE("an encrypted DBISAM header gives its check value and no fields") {
  const Header header = dbisam_header(patched(format4_table(), 0xAC, "\1sixteen bytes..."));
  CHECK(header.password_check == "sixteen bytes...");
  CHECK(header.fields.empty());
}

TEST_CASE("a DBISAM header that is cut short or contradicts itself is refused") {
  const std::string sound = format4_table();
  for (const size_t size : {0U, 127U, 511U, 512U, 2047U}) {
    CHECK_THROWS_AS(dbisam_header(sound.substr(0, size)), Error);
  }
  CHECK_THROWS_AS(dbisam_header(patched(sound, 0x08, le8(4))), Error);  // the format
  CHECK_THROWS_AS(dbisam_header(patched(sound, 0x08, le8(7))), Error);
  CHECK_THROWS_AS(dbisam_header(patched(sound, 0x2D, le16(40))), Error);        // a byte too short
  CHECK_THROWS_AS(dbisam_header(patched(sound, 0x2F, le16(0))), Error);         // no fields
  CHECK_THROWS_AS(dbisam_header(patched(sound, 1280, le16(3))), Error);         // a field's number
  CHECK_THROWS_AS(dbisam_header(patched(sound, 512 + 0xAC, le16(24))), Error);  // in the MD5
}

TEST_CASE("a Windows locale gives its ANSI code page, by script where there are two") {
  CHECK(encoding_of_locale(0) == nullptr);
  CHECK(encoding_of_locale(0x200A) == Encoding::numbered(1252));  // Venezuela
  CHECK(encoding_of_locale(0x081A) == Encoding::numbered(1250));  // Serbian, Latin
  CHECK(encoding_of_locale(0x0C1A) == Encoding::numbered(1251));  // Serbian, Cyrillic
}

}  // namespace
}  // namespace legacy::dbisam
