#include "decoders/base/md5.h"

#include <cmath>
#include <utility>

#include "decoders/base/numbers.h"

namespace legacy {
namespace {

constexpr size_t kMd5BlockBytes = 64;
constexpr size_t kLongestInOneBlock = 55;

// `Word` is 32 bits, or several lanes of them.
template <class Word>
struct Md5State {
  void digest(const std::array<Word, 16>& block) {
    static const auto kSines = [] {
      std::array<uint32_t, 64> sines{};
      for (size_t step = 0; step < sines.size(); ++step) {
        sines[step] =
            static_cast<uint32_t>(std::abs(std::sin(static_cast<double>(step + 1))) * 0x1p32);
      }
      return sines;
    }();
    Md5State next = *this;
    [&]<size_t... kStep>(std::index_sequence<kStep...>) {
      (next.template advance<kStep>(block, kSines[kStep]), ...);
    }
    (std::make_index_sequence<64>());
    a += next.a;
    b += next.b;
    c += next.c;
    d += next.d;
  }

  template <size_t kStep>
  [[gnu::always_inline]] void advance(const std::array<Word, 16>& block, uint32_t sine) {
    constexpr size_t kRound = kStep / 16;
    constexpr int kShift = std::array{
        7, 12, 17, 22, 5, 9, 14, 20, 4, 11, 16, 23, 6, 10, 15, 21}[kRound * 4 + kStep % 4];
    constexpr size_t kWord =
        std::array{kStep, 5 * kStep + 1, 3 * kStep + 5, 7 * kStep}[kRound] % 16;
    const Word mix = kRound == 0   ? d ^ (b & (c ^ d))
                     : kRound == 1 ? c ^ (d & (b ^ c))
                     : kRound == 2 ? b ^ c ^ d
                                   : c ^ (b | ~d);
    const Word sum = a + sine + block[kWord] + mix;
    a = d;
    d = c;
    c = b;
    b += sum << kShift | sum >> (32 - kShift);
  }

  Word a = Word{} + 0x67452301U;
  Word b = Word{} + 0xEFCDAB89U;
  Word c = Word{} + 0x98BADCFEU;
  Word d = Word{} + 0x10325476U;
};

// `rest` is shorter than a block, and is followed by the mark of the end.
void start_last_block(std::string_view rest, std::array<uint32_t, 16>& block) {
  block = {};
  auto* const bytes = reinterpret_cast<char*>(block.data());
  bytes[rest.copy(bytes, rest.size())] = '\x80';
}

Md5State<uint32_t> digest_of(std::string_view message) {
  const uint64_t bits = uint64_t{message.size()} * 8;
  Md5State<uint32_t> state;
  std::array<uint32_t, 16> block{};
  for (; message.size() >= kMd5BlockBytes; message.remove_prefix(kMd5BlockBytes)) {
    std::memcpy(block.data(), message.data(), kMd5BlockBytes);
    state.digest(block);
  }
  start_last_block(message, block);
  if (message.size() > kLongestInOneBlock) {
    state.digest(std::exchange(block, {}));
  }
  std::memcpy(&block[14], &bits, sizeof bits);
  state.digest(block);
  return state;
}

uint64_t first_60_bits(uint32_t first, uint32_t second) {
  return byte_swapped(uint64_t{second} << 32 | first) >> 4;
}

}  // namespace

std::string md5(std::string_view message) {
  const Md5State<uint32_t> state = digest_of(message);
  return le_bytes(state.a) + le_bytes(state.b) + le_bytes(state.c) + le_bytes(state.d);
}

void DigestSum::add(std::string_view bytes) {
  if (bytes.size() > kLongestInOneBlock) {
    const Md5State<uint32_t> state = digest_of(bytes);
    sum_ += first_60_bits(state.a, state.b);
    return;
  }
  std::array<uint32_t, 16>& block = waiting_[waiting_count_++];
  start_last_block(bytes, block);
  block[14] = static_cast<uint32_t>(bytes.size() * 8);
  if (waiting_count_ == kLanes) {
    digest_waiting();
  }
}

void DigestSum::add(Value value) {
  if (const std::optional<int64_t> whole = exact_integer(value)) {
    add(std::to_string(*whole));
  } else if (!value.is_null()) {
    add(value.is_number() ? std::string_view(be_bytes(value.real())) : value.bytes());
  }
}

uint64_t DigestSum::total() {
  digest_waiting();
  return sum_ % kModulus;
}

void DigestSum::digest_waiting() {
  using Words = uint32_t __attribute__((vector_size(4 * kLanes)));
  std::array<Words, 16> block{};
  for (size_t word = 0; word < block.size(); ++word) {
    for (size_t lane = 0; lane < kLanes; ++lane) {
      block[word][lane] = waiting_[lane][word];
    }
  }
  Md5State<Words> state;
  state.digest(block);
  for (size_t lane = 0; lane < waiting_count_; ++lane) {
    sum_ += first_60_bits(state.a[lane], state.b[lane]);
  }
  waiting_count_ = 0;
}

}  // namespace legacy
