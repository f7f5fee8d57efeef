#include "decoders/formats/dbisam/password.h"

#include <doctest/doctest.h>

namespace legacy::dbisam {
namespace {

TEST_CASE("Blowfish gives its published result for a key of zeros") {
  const Blowfish cipher{ByteView(std::string(8, '\0'))};
  CHECK(cipher.encrypt(0) == 0x4EF997456198DD78);
  CHECK(cipher.decrypt(0x4EF997456198DD78) == 0);
}

TEST_CASE("a password is taken in Windows-1252, with its case") {
  const std::string check =
      be_bytes(uint64_t{0xC2590A17337C55DA}) + be_bytes(uint64_t{0x26178525D31CE36D});
  Options options;
  options.set(kPassword, "Tést€1");
  CHECK(cipher_for(options, ByteView(check), nullptr) != nullptr);
  options.set(kPassword, "tést€1");
  CHECK_THROWS_AS(cipher_for(options, ByteView(check), nullptr), Error);
}

}  // namespace
}  // namespace legacy::dbisam
