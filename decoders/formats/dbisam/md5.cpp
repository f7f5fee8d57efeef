#include "decoders/formats/dbisam/md5.h"

#include <array>
#include <bit>
#include <cmath>

#include "decoders/base/bytes.h"

namespace legacy::dbisam {
namespace {

using State = std::array<uint32_t, 4>;

void digest_block(ByteView block, State& state) {
  static const auto kSines = [] {
    std::array<uint32_t, 64> sines{};
    for (size_t step = 0; step < sines.size(); ++step) {
      sines[step] =
          static_cast<uint32_t>(std::abs(std::sin(static_cast<double>(step + 1))) * 0x1p32);
    }
    return sines;
  }();
  constexpr std::array<int, 16> kShifts = {7, 12, 17, 22, 5, 9,  14, 20,
                                           4, 11, 16, 23, 6, 10, 15, 21};
  auto [a, b, c, d] = state;
  for (size_t step = 0; step < 64; ++step) {
    const size_t round = step / 16;
    const std::array<uint32_t, 4> mixes = {(b & c) | (~b & d), (d & b) | (~d & c), b ^ c ^ d,
                                           c ^ (b | ~d)};
    const std::array<size_t, 4> words = {step, 5 * step + 1, 3 * step + 5, 7 * step};
    const uint32_t sum =
        a + mixes[round] + kSines[step] + block.le<uint32_t>(words[round] % 16 * 4);
    a = d;
    d = c;
    c = b;
    b += std::rotl(sum, kShifts[round * 4 + step % 4]);
  }
  state = {state[0] + a, state[1] + b, state[2] + c, state[3] + d};
}

}  // namespace

std::string md5(std::string message) {
  const uint64_t bits = uint64_t{message.size()} * 8;
  message += '\x80';
  message.resize((message.size() + 8 + 63) / 64 * 64 - 8, '\0');
  message += le_bytes(bits);
  State state = {0x67452301, 0xEFCDAB89, 0x98BADCFE, 0x10325476};
  for (size_t at = 0; at < message.size(); at += 64) {
    digest_block(ByteView(message).sub(at, 64), state);
  }
  return le_bytes(state[0]) + le_bytes(state[1]) + le_bytes(state[2]) + le_bytes(state[3]);
}

}  // namespace legacy::dbisam
