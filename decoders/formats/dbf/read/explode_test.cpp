#include "decoders/formats/dbf/read/explode.h"

#include <doctest/doctest.h>

#include "decoders/commits/pending_file.h"

namespace legacy::dbf {
namespace {

std::string exploded(std::string_view stream) {
  const auto file = std::make_shared<PendingFile>(nullptr, ".");
  file->write(0, stream);
  Exploder exploder(Reader(file), 0);
  std::string output;
  for (ByteView piece = exploder.next_piece(); !piece.empty(); piece = exploder.next_piece()) {
    output += piece.chars();
  }
  return output;
}

TEST_CASE("the format's published example expands") {
  CHECK(exploded({"\x00\x04\x82\x24\x25\x8f\x80\x7f", 8}) == "AIAIAIAIAIAIA");
}

TEST_CASE("a coded literal expands") {
  // A space has the only code of four bits, 1111; the end mark follows.
  CHECK(exploded({"\x01\x04\x3e\xe0\x1f", 5}) == " ");
}

TEST_CASE("a stream that ends early or reaches before its start is refused") {
  CHECK_THROWS_WITH(exploded({"\x00\x04\x82\x24\x25", 5}), doctest::Contains("cut short"));
  CHECK_THROWS_WITH(exploded({"\x00\x04\xff\xff\xff\xff", 6}), doctest::Contains("damaged"));
}

}  // namespace
}  // namespace legacy::dbf
