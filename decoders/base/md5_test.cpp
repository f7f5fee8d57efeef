#include "decoders/base/md5.h"

#include <doctest/doctest.h>

namespace legacy {
namespace {

TEST_CASE("MD5 gives DBISAM's default signature") {
  CHECK(md5("DBISAM_SIG") ==
        std::string("\x8a\xbe\x8e\x59\x23\x64\xcb\x40\x3d\x71\xd2\xe3\xbc\x64\xd0\x01", 16));
}

TEST_CASE("a sum of digests is that of each value's own, at every length") {
  DigestSum sum;
  uint64_t expected = 0;
  for (std::string text; text.size() < 200; text += static_cast<char>(text.size())) {
    sum.add(text);
    expected += ByteView(md5(text)).be<uint64_t>(0) >> 4;
  }
  CHECK(sum.total() == expected % DigestSum::kModulus);
}

}  // namespace
}  // namespace legacy
