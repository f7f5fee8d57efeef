#include "decoders/formats/dbisam/blowfish.h"

#include <tuple>
#include <utility>

namespace legacy::dbisam {
namespace {

// In base 2^32: a whole part, the fraction, and two more digits that take the errors of rounding.
using LongNumber = std::array<uint32_t, std::tuple_size_v<Blowfish::Words> + 3>;

// Adds `factor` times the arc tangent of 1/kInverse. The digits of `sum` are carried later.
template <uint64_t kInverse>
void add_arc_tangent(int factor, std::array<int64_t, std::tuple_size_v<LongNumber>>& sum) {
  LongNumber power{static_cast<uint32_t>(std::abs(factor) * kInverse)};
  int64_t sign = factor < 0 ? -1 : 1;
  for (size_t first = 0, odd = 1; first < power.size(); odd += 2, sign = -sign) {
    uint64_t rest_of_power = 0;
    uint64_t rest_of_term = 0;
    for (size_t digit = first; digit < power.size(); ++digit) {
      rest_of_power = rest_of_power << 32 | power[digit];
      power[digit] = static_cast<uint32_t>(rest_of_power / (kInverse * kInverse));
      rest_of_power %= kInverse * kInverse;
      rest_of_term = rest_of_term << 32 | power[digit];
      sum[digit] += sign * static_cast<int64_t>(rest_of_term / odd);
      rest_of_term %= odd;
    }
    first += power[first] == 0 ? 1 : 0;
  }
}

// By Machin's formula.
Blowfish::Words fraction_of_pi() {
  std::array<int64_t, std::tuple_size_v<LongNumber>> sum{};
  add_arc_tangent<5>(16, sum);
  add_arc_tangent<239>(-4, sum);
  Blowfish::Words words{};
  for (size_t digit = sum.size() - 1; digit > 0; --digit) {
    sum[digit - 1] += sum[digit] >> 32;
    if (digit <= words.size()) {
      words[digit - 1] = static_cast<uint32_t>(sum[digit]);
    }
  }
  return words;
}

}  // namespace

Blowfish::Blowfish(ByteView key) {
  static const Words kPi = fraction_of_pi();
  words_ = kPi;
  for (size_t byte = 0; byte < 4 * kRoundWords; ++byte) {
    words_[byte / 4] ^= uint32_t{key.u8(byte % key.size())} << (24 - byte % 4 * 8);
  }
  uint64_t block = 0;
  for (size_t word = 0; word < words_.size(); word += 2) {
    block = encrypt(block);
    words_[word] = static_cast<uint32_t>(block >> 32);
    words_[word + 1] = static_cast<uint32_t>(block);
  }
}

uint64_t Blowfish::run(uint64_t block, bool backwards) const {
  const auto round_word = [&](size_t round) {
    return words_[backwards ? kRoundWords - 1 - round : round];
  };
  const auto box = [this](size_t number, uint32_t half) {
    return words_[kRoundWords + 256 * number + (half >> (24 - 8 * number) & 0xFF)];
  };
  auto a = static_cast<uint32_t>(block >> 32);
  auto b = static_cast<uint32_t>(block);
  for (size_t round = 0; round < kRoundWords - 2; ++round) {
    a ^= round_word(round);
    b ^= ((box(0, a) + box(1, a)) ^ box(2, a)) + box(3, a);
    std::swap(a, b);
  }
  return uint64_t{b ^ round_word(kRoundWords - 1)} << 32 | (a ^ round_word(kRoundWords - 2));
}

}  // namespace legacy::dbisam
