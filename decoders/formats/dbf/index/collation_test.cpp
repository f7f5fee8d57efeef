#include "decoders/formats/dbf/index/collation.h"

#include <doctest/doctest.h>

#include "decoders/base/testing.h"

namespace legacy::dbf {
namespace {

// In hexadecimal.
std::string collated(std::string_view text, const char* name = "GENERAL", int code_page = 1252) {
  std::string key;
  const Collation collation(name, *Encoding::numbered(code_page));
  REQUIRE(collation.append_key(text, key));
  constexpr std::string_view kDigits = "0123456789ABCDEF";
  std::string digits;
  for (const uint8_t byte : ByteView(key)) {
    digits += concat(digits.empty() ? "" : " ", kDigits[byte / 16], kDigits[byte % 16]);
  }
  return digits;
}

TEST_CASE("GENERAL puts controls before punctuation, digits and letters") {
  CHECK(collated("\1 !~\xF7") == "10 11 12 31 55");
  CHECK(collated("09BDLMPTVZ\xD8") == "56 5F 61 64 6D 6F 73 77 7A 7E 81");
}

TEST_CASE("a collated key loses case and trailing spaces") {
  CHECK(collated(" bB  ") == "11 61 61");
  CHECK(collated("\xC9") == collated("\xE9"));
  CHECK(collated("   ").empty());
}

TEST_CASE("accents follow all the weights, one for each letter that can have one") {
  CHECK(collated("ab\xE9") == "60 61 66 00 01");
  CHECK(collated("\xE0\xE2\xFC\xF1\xE5\xE7\x9A") == "60 60 78 70 60 62 76 02 03 04 05 06 07 08");
}

TEST_CASE("ligatures, quotes and dashes weigh as their plain spellings") {
  CHECK(collated("\xC6\x8C\xDE\xDF") == collated("AEOETHSS"));
  CHECK(collated("\xAB\x92\x96\xB2") == collated("\"'-2"));
}

TEST_CASE("only SPANISH makes letters of CH, LL and N with a tilde") {
  CHECK(collated("Chll\xD1", "SPANISH") == "63 6E 71");
  CHECK(collated("lllc", "SPANISH") == "6E 6D 62 00");
  CHECK(collated("Chll\xD1") == "62 69 6D 6D 70 00 05");
}

TEST_CASE("a character of a DOS page weighs as in 1252, and is unknown if that lacks it") {
  CHECK(collated("\x82", "GENERAL", 850) == "66 01");
  CHECK(collated("\xA4", "SPANISH", 437) == "71");
  std::string key;
  CHECK(!Collation("GENERAL", *Encoding::numbered(437)).append_key("a\xC5z", key));
}

TEST_CASE("other collations and code pages are unsupported") {
  CHECK(fault_of([] { collated("a", "PINYIN"); }) == Fault::unsupported);
  CHECK(fault_of([] { collated("a", "GENERAL", 1251); }) == Fault::unsupported);
}

}  // namespace
}  // namespace legacy::dbf
