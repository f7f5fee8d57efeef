#include "decoders/formats/paradox/header.h"

#include <doctest/doctest.h>

#include "decoders/base/testing.h"
#include "decoders/streams/testing.h"

namespace legacy::paradox {
namespace {

// An Alpha of 10 and a Number, in blocks of 2 KiB.
std::string paradox_table(uint8_t version, const std::string& driver = "ancyrr") {
  std::string bytes = filled_to(
      2048, concat(le16(18), le16(2048), le8(2), le8(2), le32(70'000), le16(3), le16(4), le16(2)));
  overwrite(bytes, 0x21, le16(2));
  overwrite(bytes, 0x39, le8(version));
  const std::string fields =
      concat(le8(1), le8(10), le8(6), le8(8), std::string(12, '\xEE'),
             filled_to(version == 12 ? 261 : 79, "table"), "Name", '\0', "Price", '\0');
  if (version < 5) {
    return patched(bytes, 0x58, fields);
  }
  overwrite(bytes, 0x25, be_bytes(uint32_t{0x00FF00FF}));
  overwrite(bytes, 0x6A, le16(1251));
  return patched(bytes, 0x78, concat(fields, le16(1), le16(2), driver));
}

Header paradox_header(const std::string& bytes) {
  Reader file(stream_with(bytes));
  return read_header(file);
}

TEST_CASE("Paradox blocks count from 1, and hold whole rows after six bytes") {
  const Header header = paradox_header(paradox_table(12));
  CHECK(header.count == 70'000);
  CHECK(header.blocks_in_chain == 3);
  CHECK(header.blocks_in_file == 4);
  CHECK(header.first_block == 2);
  CHECK(header.offset_of(1) == 2048);
  CHECK(header.offset_of(3) == 6144);
  CHECK(header.most_rows_in_block() == 113);
}

TEST_CASE("each Paradox level has its own place for the fields and their names") {
  for (const int version : {3, 4, 9, 11, 12}) {
    CAPTURE(version);
    const Header header = paradox_header(paradox_table(static_cast<uint8_t>(version)));
    REQUIRE(header.fields.size() == 2);
    CHECK(header.fields[0].stored_name == "Name");
    CHECK(header.fields[1].stored_name == "Price");
    CHECK(header.fields[1].type == Type::number);
    CHECK(header.fields[1].offset == 10);
  }
}

TEST_CASE("a Paradox BCD takes 17 bytes, and its length is its scale, up to 32") {
  const std::string bytes = patched(paradox_table(12), 0, le16(27));
  const Header header = paradox_header(patched(bytes, 0x7A, le8(23) + le8(32)));
  CHECK(header.fields.at(1).size == 17);
  CHECK(header.fields.at(1).scale == 32);
  CHECK_THROWS_AS(paradox_header(patched(bytes, 0x7A, le8(23) + le8(33))), Error);
}

TEST_CASE("Paradox marks a password at 0x25 before level 4, and at 0x5C since") {
  CHECK(!paradox_header(paradox_table(4)).is_encrypted);
  CHECK(!paradox_header(paradox_table(9)).is_encrypted);
  CHECK(paradox_header(patched(paradox_table(4), 0x25, le32(7))).is_encrypted);
  CHECK(paradox_header(patched(paradox_table(9), 0x5C, le32(7))).is_encrypted);
}

TEST_CASE("a Paradox code page is trusted unless the driver is a default one") {
  CHECK(paradox_header(paradox_table(12)).encoding == Encoding::numbered(1251));
  CHECK(paradox_header(paradox_table(12)).encoding_is_meant);
  CHECK(!paradox_header(paradox_table(12, "DBWINUS0")).encoding_is_meant);
  CHECK(!paradox_header(paradox_table(12, "ascii")).encoding_is_meant);
  CHECK(!paradox_header(paradox_table(3)).encoding_is_meant);
}

TEST_CASE("a Paradox header is refused unless all of it agrees") {
  const std::string sound = paradox_table(12);
  const std::pair<size_t, std::string> flaws[] = {
      {0x00, le16(19)},                    // not the sum of the fields
      {0x02, le16(400)},                   // it ends inside the names
      {0x04, le8(1)},                      // an index
      {0x05, le8(0)},                      // the size of a block
      {0x05, le8(33)},   {0x21, le16(0)},  // no fields
      {0x23, le16(3)},                     // more keys than fields
      {0x39, le8(2)},                      // the level
      {0x39, le8(13)},   {0x7A, le8(7)},   // no such type
      {0x7A, le8(4)},                      // a Long of eight bytes
      {0x7A, le8(12)},                     // a Memo with no room for its pointer
  };
  for (const auto& flaw : flaws) {
    CAPTURE(flaw.first);
    CHECK_THROWS_AS(paradox_header(patched(sound, flaw.first, flaw.second)), Error);
  }
  for (const size_t size : {0U, 0x58U, 0x59U, 2047U}) {
    CHECK_THROWS_AS(paradox_header(sound.substr(0, size)), Error);
  }
}

}  // namespace
}  // namespace legacy::paradox
