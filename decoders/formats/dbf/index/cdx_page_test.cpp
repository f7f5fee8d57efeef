#include "decoders/formats/dbf/index/cdx_page.h"

#include <doctest/doctest.h>

#include "decoders/base/testing.h"
#include "decoders/streams/testing.h"

namespace legacy::dbf {
namespace {

std::string cdx_entry(const std::string& key, uint32_t record) {
  return filled_to(10, key, ' ') + be_bytes(record);
}

// ADAM, ADAMS and BO as keys of 10: 16 bits of record, 4 of shared bytes and 4 of padding.
std::string cdx_leaf() {
  const std::string head = concat(le16(2), le16(3), le32(1536), le32(UINT32_MAX), le16(488 - 9 - 7),
                                  le32(0xFFFF), le8(15), le8(15), le8(16), le8(4), le8(4), le8(3));
  return filled_to(505,
                   concat(head, le16(3), le8(0x60), le16(1), le8(0x54), le16(258), le8(0x80))) +
         "BOSADAM";
}

std::string cdx_branch() {
  return filled_to(512,
                   concat(le16(1), le16(2), le64(UINT64_MAX), cdx_entry("BO", 258),
                          be_bytes(uint32_t{2048}), cdx_entry("ZED", 4), be_bytes(uint32_t{2560})));
}

struct TagOfTen {
  CdxPage page_from(const std::string& bytes) const { return {tag, 2048, ByteView(bytes)}; }

  Tag tag{.key_bytes = 10};
};

TEST_CASE_FIXTURE(TagOfTen, "a leaf's key is what it shares, its own bytes, and padding") {
  const CdxPage page = page_from(cdx_leaf());
  CHECK((page.is_leaf && !page.is_root));
  CHECK(page.left == 1536);
  CHECK(page.right == CdxPage::kNone);
  REQUIRE(page.count() == 3);
  CHECK(page.entry(0) == cdx_entry("ADAM", 3));
  CHECK(page.entry(1) == cdx_entry("ADAMS", 1));
  CHECK(page.entry(2) == cdx_entry("BO", 258));
  tag.padding = '\0';
  CHECK(key_of_entry(page_from(cdx_leaf()).entry(2)) == filled_to(10, "BO"));
}

TEST_CASE_FIXTURE(TagOfTen, "a branch holds each child's last entry and big-endian offset") {
  const CdxPage page = page_from(cdx_branch());
  CHECK((page.is_root && !page.is_leaf));
  REQUIRE(page.count() == 2);
  CHECK(page.entry(1) == cdx_entry("ZED", 4));
  CHECK(page.child(1) == 2560);
  CHECK(page_from(cdx_leaf()).parent_slot() == cdx_branch().substr(12, 18));
}

TEST_CASE_FIXTURE(TagOfTen, "a CDX page is packed as FoxPro packs it") {
  CHECK(page_from(cdx_leaf()).bytes() == cdx_leaf());
  CHECK(page_from(cdx_branch()).bytes() == cdx_branch());
}

TEST_CASE_FIXTURE(TagOfTen, "a CDX page is searched by key, then by record") {
  const CdxPage page = page_from(cdx_leaf());
  CHECK(page.lower_bound(cdx_entry("ADAM", 3)) == 0);
  CHECK(page.lower_bound(cdx_entry("ADAM", 256)) == 1);
  CHECK(page.lower_bound(cdx_entry("C", 1)) == 3);
}

TEST_CASE_FIXTURE(TagOfTen, "a leaf has 488 bytes for its entries, and a branch 500") {
  const auto capacity = [this](bool is_leaf, uint32_t record) {
    CdxPage page(tag, 2048, is_leaf);
    while (page.fits() && page.count() < 500) {
      page.slots += cdx_entry("", record++) + le32(0);
    }
    return page.count() - 1;
  };
  CHECK(capacity(true, 1) == 488 / 3);
  CHECK(capacity(true, 65'536) == 488 / 4);
  CHECK(capacity(false, 1) == 500 / 18);
}

TEST_CASE_FIXTURE(TagOfTen, "only a root leaf may be empty") {
  const auto fault_with = [this](uint16_t flags) {
    return fault_of(
        [&] { page_from(filled_to(512, concat(le32(flags), le64(UINT64_MAX), le16(488)))); });
  };
  CHECK(!fault_with(3));
  CHECK(fault_with(2) == Fault::damaged);
  CHECK(fault_with(1) == Fault::damaged);
}

TEST_CASE_FIXTURE(TagOfTen, "a CDX page that contradicts itself is damaged") {
  const std::pair<size_t, std::string> flaws[] = {
      {2, le16(163)},     // too many entries
      {12, le16(471)},    // the free bytes
      {14, le32(0xFFF)},  // a mask that is not its width's
      {23, le8(0)},       // entries of no size
      {26, le8(0x51)},    // the first key shares a byte
      {29, le8(0x74)},    // more bytes than a key has
  };
  for (const auto& flaw : flaws) {
    CAPTURE(flaw.first);
    CHECK(fault_of([&] { page_from(patched(cdx_leaf(), flaw.first, flaw.second)); }) ==
          Fault::damaged);
  }
  CHECK(fault_of([&] { page_from(cdx_leaf().substr(0, 511)); }) == Fault::damaged);
  CHECK(fault_of([&] { page_from(patched(cdx_branch(), 2, le16(28))); }) == Fault::damaged);
}

TEST_CASE("any leaf that fits unpacks to what was packed") {
  std::mt19937 random(11);
  for (int round = 0; round < 200; ++round) {
    const Tag tag{.key_bytes = static_cast<uint32_t>(1 + random() % 240),
                  .padding = round % 2 == 0 ? ' ' : '\0'};
    CdxPage page(tag, 2048, true);
    std::string key;
    while (page.fits()) {
      key = filled_to(random() % (key.size() + 1), key, tag.padding) +
            random_bytes(random, random() % 9);
      const auto record = static_cast<uint32_t>(random() >> (round % 32));
      page.slots += concat(filled_to(tag.key_bytes, key, tag.padding), be_bytes(record), le32(0));
    }
    page.slots.resize(page.slots.size() - page.slot_bytes());
    REQUIRE(CdxPage(tag, 2048, ByteView(page.bytes())).slots == page.slots);
  }
}

}  // namespace
}  // namespace legacy::dbf
