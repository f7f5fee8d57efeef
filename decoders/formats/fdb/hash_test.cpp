#include "decoders/formats/fdb/hash.h"

#include <doctest/doctest.h>

namespace legacy::fdb {
namespace {

struct Vector {
  std::string_view key;
  uint32_t if_unsigned;
  uint32_t if_signed;
};

// Values that other implementations give, some for keys of the game's own file.
constexpr Vector kVectors[] = {
    {"Hello World!", 0x69c8643c, 0x69c8643c},
    {"Hsieh Hash", 0x5c88eeed, 0x5c88eeed},
    {"SuperFastHash", 0x85d929d1, 0x85d929d1},
    {"pirateDay", 0xa55cb8b3, 0xa55cb8b3},
    {"nimbusinstance", 0xd8133b00, 0xd8133b00},
    {"njhub", 0xd387e645, 0xd387e645},
    {"ag_namedenemies", 0x0b1dfa47, 0x0b1dfa47},
    {"FVracetrack", 0x8ad96ad1, 0x8ad96ad1},
    {"1.10.60", 0x9ed06203, 0x9ed06203},
    {"", 0x00000000, 0x00000000},
    {"a", 0x115ea782, 0x115ea782},
    {"ab", 0x516b8b44, 0x516b8b44},
    {"abc", 0xd2be198a, 0xd2be198a},
    {"abcd", 0xdad8b8db, 0xdad8b8db},
    {"abcde", 0x51ed072e, 0x51ed072e},
    {"\xe9", 0x7d1d8eea, 0x69ea06c0},
    {"a\xe9", 0x83322156, 0x83322156},
    {"ab\xe9", 0x5ceb664f, 0xb4dfd4b5},
    {"caf\xe9", 0xdf12d093, 0xdf12d093},
    {"abcd\xe9", 0x6dd42ea6, 0x6f479c03},
    {"abcdef\xe9", 0x241a4b75, 0xc550091b},
    {"\xe9"
     "ab",
     0x350acfb1, 0x350acfb1},
    {"it\x92", 0x8372e384, 0x852e5af1},
    {"\x80", 0x5d4c226b, 0xf30533c4},
    {"\xff", 0xa9e99665, 0x00000000},
    {"\xff\xff\xff", 0x53fa1213, 0xcd1ca2a0},
    {"hello w\xab", 0x24b0defe, 0x24b0defe},
    {"hello wo\xab", 0x25b27a27, 0x25297678},
    {"hello wor\xab", 0xff05ae68, 0xff05ae68},
    {"hello worl\xab", 0xc20aa12c, 0xc033feb0},
};

TEST_CASE("the text hash has the known values, with either sign of the last byte") {
  for (const Vector& vector : kVectors) {
    CHECK(text_hash(ByteView(vector.key), LastByte::is_unsigned) == vector.if_unsigned);
    CHECK(text_hash(ByteView(vector.key), LastByte::is_signed) == vector.if_signed);
  }
}

}  // namespace
}  // namespace legacy::fdb
