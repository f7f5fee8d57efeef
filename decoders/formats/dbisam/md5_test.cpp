#include "decoders/formats/dbisam/md5.h"

#include <doctest/doctest.h>

namespace legacy::dbisam {
namespace {

TEST_CASE("MD5 gives the engine's default signature") {
  CHECK(md5("DBISAM_SIG") ==
        std::string("\x8a\xbe\x8e\x59\x23\x64\xcb\x40\x3d\x71\xd2\xe3\xbc\x64\xd0\x01", 16));
}

}  // namespace
}  // namespace legacy::dbisam
