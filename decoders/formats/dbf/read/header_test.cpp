#include "decoders/formats/dbf/read/header.h"

#include <doctest/doctest.h>

#include "decoders/base/testing.h"
#include "decoders/streams/testing.h"

namespace legacy::dbf {
namespace {

std::string descriptor(const std::string& name, char type, uint8_t width, uint8_t decimals = 0,
                       uint8_t flags = 0) {
  return filled_to(
      32, concat(filled_to(11, name), type, le32(0), le8(width), le8(decimals), le8(flags)));
}

// `rest` is all that lies between the first 32 bytes and the records.
std::string dbf_with(uint8_t version, uint16_t record_bytes, const std::string& rest) {
  return filled_to(32, concat(le8(version), le8(99), le8(12), le8(31), le32(70'000),
                              le16(32 + rest.size()), le16(record_bytes))) +
         rest;
}

std::string plain_dbf() {
  return dbf_with(0x03, 18, descriptor("NAME", 'C', 10) + descriptor("PRICE", 'N', 7, 2) + '\r');
}

Header dbf_header(const std::string& bytes) {
  Reader file(stream_with(bytes));
  return read_header(file);
}

TEST_CASE("a DBF header gives the count, the place of the records and the fields") {
  const Header header = dbf_header(plain_dbf());
  CHECK(header.count == 70'000);
  CHECK(header.records.start == 97);
  CHECK(header.records.stride == 18);
  REQUIRE(header.fields.size() == 2);
  CHECK(header.fields[1].stored_name == "PRICE");
  CHECK(header.fields[1].form == Form::real_number);
  CHECK(header.fields[1].width == 7);
  CHECK(header.fields[1].decimals == 2);
}

TEST_CASE("a DBF field's place comes from the widths before it, not from its descriptor") {
  const Header header = dbf_header(patched(plain_dbf(), 64 + 12, le32(5)));
  CHECK(header.fields.at(1).offset - header.records.lead == 11);
}

TEST_CASE("a DBF year under 80 counts from 2000, and any other from 1900") {
  CHECK(dbf_header(patched(plain_dbf(), 1, le8(79))).modified.year == 2079);
  CHECK(dbf_header(patched(plain_dbf(), 1, le8(80))).modified.year == 1980);
  CHECK(dbf_header(patched(plain_dbf(), 1, le8(124))).modified.year == 2024);
}

TEST_CASE("DBF descriptors end at 0D, 0A, 00 or the end of the header") {
  for (const std::string& end :
       {filled_to(40, "\r"), filled_to(40, "\n"), filled_to(40, ""), std::string()}) {
    CHECK(dbf_header(dbf_with(0x03, 2, descriptor("A", 'L', 1) + end)).fields.size() == 1);
  }
}

TEST_CASE("a C field's decimals are its width's high byte only if the record needs them") {
  const std::string fields = descriptor("TEXT", 'C', 44, 1) + '\r';
  CHECK(dbf_header(dbf_with(0x03, 301, fields)).fields.at(0).width == 300);
  CHECK(dbf_header(dbf_with(0x03, 45, fields)).fields.at(0).width == 44);
}

TEST_CASE("a DBF record length may be too long, or leave out the flag byte") {
  CHECK(dbf_header(patched(plain_dbf(), 10, le16(25))).records.stride == 25);
  CHECK(dbf_header(patched(plain_dbf(), 10, le16(17))).records.stride == 18);
}

TEST_CASE("null flags are hidden, and handed out in field order with length below null") {
  const Header header = dbf_header(
      dbf_with(0x32, 11,
               concat(descriptor("V", 'V', 5, 0, 2), descriptor("I", 'I', 4, 0, 2),
                      descriptor("_NullFlags", '0', 1, 0, 5), '\r', filled_to(263, "shop.dbc"))));
  REQUIRE(header.fields.size() == 2);
  CHECK(header.fields[0].short_bit.mask == 1);
  CHECK(header.fields[0].null_bit.mask == 2);
  CHECK(header.fields[1].null_bit.mask == 4);
  CHECK(header.fields[1].null_bit.offset - header.records.lead == 10);
  CHECK(header.backlink == "shop.dbc");
}

TEST_CASE("dBASE 7 has a driver's name, long field names and ordered integers") {
  const std::string field = filled_to(48, filled_to(32, "A rather long name") + "I\4");
  const Header header = dbf_header(dbf_with(0x04, 5, filled_to(36, "DB437US0") + field + '\r'));
  CHECK(header.driver_name == "DB437US0");
  CHECK(header.fields.at(0).stored_name == "A rather long name");
  CHECK(header.fields.at(0).form == Form::ordered_integer);
}

TEST_CASE("dBASE II's records start at 521") {
  const std::string field = filled_to(16, filled_to(11, "NAME") + "C\7");
  const Header header =
      dbf_header(filled_to(521, concat('\2', le16(300), "\1\2\x53", le16(8), field, '\r')));
  CHECK(header.count == 300);
  CHECK(header.records.start == 521);
  CHECK(header.fields.at(0).width == 7);
}

TEST_CASE("a DBF header that is cut short or contradicts itself is refused") {
  const std::string sound = plain_dbf();
  for (size_t size = 0; size < sound.size(); ++size) {
    CHECK_THROWS_AS(dbf_header(sound.substr(0, size)), Error);
  }
  CHECK_THROWS_AS(dbf_header(patched(sound, 8, le16(31))), Error);      // the header's length
  CHECK_THROWS_AS(dbf_header(patched(sound, 10, le16(16))), Error);     // the record's
  CHECK_THROWS_AS(dbf_header(patched(sound, 32 + 11, le8(0))), Error);  // a type
}

TEST_CASE("a DBF that is marked as encrypted is refused only if its records look so") {
  const auto fault_with = [](const std::string& record) {
    Reader file(stream_with(patched(plain_dbf(), 15, le8(1)) + record));
    return fault_of([&] { require_unencrypted(read_header(file), file); });
  };
  CHECK(!fault_with(" Widget      12.50"));
  CHECK(fault_with(std::string(18, '\x93')) == Fault::unsupported);
}

}  // namespace
}  // namespace legacy::dbf
