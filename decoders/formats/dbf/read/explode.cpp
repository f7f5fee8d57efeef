#include "decoders/formats/dbf/read/explode.h"

#include <bit>
#include <cstring>

namespace legacy::dbf {
namespace {

constexpr size_t kPieceBytes = 1 << 16;
constexpr size_t kInputBytes = 1 << 15;
constexpr uint32_t kEndOfStream = 519;
constexpr size_t kCopyStep = 16;

struct Code {
  uint8_t symbol = 0;
  uint8_t bits = 0;
};

// Indexed by the next kBits of input. `lengths` has one hexadecimal digit for each symbol. Codes
// are canonical, but stored inverted and first bit lowest.
template <uint32_t kBits>
constexpr auto decoding_table(std::string_view lengths) {
  std::array<Code, size_t{1} << kBits> table{};
  uint32_t code = 0;
  for (uint32_t bits = 1; bits <= kBits; ++bits, code <<= 1) {
    for (size_t symbol = 0; symbol < lengths.size(); ++symbol) {
      if (lengths[symbol] != "0123456789abcdef"[bits]) {
        continue;
      }
      size_t index = 0;
      for (uint32_t bit = 0; bit < bits; ++bit) {
        index |= (~code >> (bits - 1 - bit) & 1) << bit;
      }
      for (; index < table.size(); index += size_t{1} << bits) {
        table[index] = {static_cast<uint8_t>(symbol), static_cast<uint8_t>(bits)};
      }
      ++code;
    }
  }
  return table;
}

constexpr auto kLengthCodes = decoding_table<7>("2333444555566677");
constexpr auto kDistanceCodes =
    decoding_table<8>("2445555666666666666666777777777777777777777777778888888888888888");
constexpr auto kLiteralCodes = decoding_table<13>(
    "bcccccccc87cc7ccccccccccccdccccc4a8caca87789767876777787788cb79b"
    "c676657886b967667b66679899b8b9c8c566656665b756556a55558788abbccc"
    "ddddddddddddddddddddddddddddddddddddddddddddddddcccccccccccccccc"
    "ccccccccccccccccccccccccccccccccdcdddcdddcddddcdddcccddddddddddd");
constexpr std::array<uint16_t, 16> kLengthBases = {3,  2,  4,  5,  6,  7,  8,   9,
                                                   10, 12, 16, 24, 40, 72, 136, 264};

// One token takes at most 30 bits, so one load serves it.
class Token {
 public:
  Token(ByteView input, size_t bit) {
    if (input.holds(bit / 8, 8)) {
      bits_ = input.le<uint64_t>(bit / 8);
    } else if (const ByteView rest = input.from(bit / 8); !rest.empty()) {
      std::memcpy(&bits_, rest.data(), rest.size());
    }
    bits_ >>= bit % 8;
  }

  uint32_t take(uint32_t count) {
    const auto taken = static_cast<uint32_t>(bits_ & ((uint64_t{1} << count) - 1));
    bits_ >>= count;
    used_ += count;
    return taken;
  }
  template <size_t kSize>
  uint32_t take(const std::array<Code, kSize>& table) {
    const Code code = table[bits_ % kSize];
    take(code.bits);
    return code.symbol;
  }
  uint32_t used() const { return used_; }

 private:
  uint64_t bits_ = 0;
  uint32_t used_ = 0;
};

// Copies the uncoded literals at the start of `bits`, at most six, with no branch: whether a
// literal or a repeat comes next is what a processor cannot foresee. Each is a 0 and eight bits.
// Returns the bits used.
size_t take_literals(uint64_t bits, uint8_t* out) {
  constexpr uint64_t kFlags = 0x0000'2010'0804'0201;
  constexpr size_t kMost = 6;
  for (size_t index = 0; index < kMost; ++index) {
    out[index] = static_cast<uint8_t>(bits >> (9 * index + 1));
  }
  return static_cast<size_t>(std::countr_zero((bits & kFlags) | uint64_t{1} << 9 * kMost));
}

// May write up to twice kCopyStep bytes too many.
void repeat(uint8_t* out, size_t distance, size_t length) {
  const uint8_t* from = out - distance;
  if (distance >= kCopyStep) {
    for (size_t at = 0; at < length; at += kCopyStep) {
      std::memcpy(out + at, from + at, kCopyStep);
    }
  } else if (distance == 1) {
    const uint8_t byte = *from;
    std::memset(out, byte, 2 * kCopyStep);
    for (size_t at = 2 * kCopyStep; at < length; at += kCopyStep) {
      std::memset(out + at, byte, kCopyStep);
    }
  } else {
    for (size_t at = 0; at < length; ++at) {
      out[at] = from[at];
    }
  }
}

}  // namespace

bool Exploder::has_signature(ByteView first_two_bytes) {
  return first_two_bytes.size() >= 2 && first_two_bytes.u8(0) <= 1 && first_two_bytes.u8(1) >= 4 &&
         first_two_bytes.u8(1) <= 6;
}

Exploder::Exploder(Reader input, uint64_t start)
    : input_(std::move(input)),
      input_bit_((start + 2) * 8),
      window_(kHistoryBytes + kPieceBytes + kEndOfStream + 3 * kCopyStep) {
  const ByteView signature = input_.up_to(start, 2);
  if (!has_signature(signature)) {
    fail(Fault::damaged, "no compressed data starts at offset ", start);
  }
  coded_literals_ = signature.u8(0) == 1;
  distance_bits_ = signature.u8(1);
}

ByteView Exploder::next_piece() {
  std::memmove(window_.data(), window_.data() + piece_bytes_, kHistoryBytes);
  piece_bytes_ = 0;
  if (state_ == State::running) {
    piece_bytes_ = expand(input_.up_to(input_bit_ / 8, kInputBytes));
    output_ += piece_bytes_;
    input_.verify();
  }
  if (piece_bytes_ == 0 && state_ != State::ended) {
    fail(Fault::damaged, "the compressed data ",
         state_ == State::cut_short ? "is cut short" : "is damaged", " at offset ", input_bit_ / 8);
  }
  return {window_.data() + kHistoryBytes, piece_bytes_};
}

size_t Exploder::expand(ByteView input) {
  uint8_t* const piece = window_.data() + kHistoryBytes;
  const size_t input_bits = input.size() * 8;
  const auto earlier = static_cast<size_t>(std::min<uint64_t>(output_, kHistoryBytes));
  const bool coded_literals = coded_literals_;
  const uint32_t distance_bits = distance_bits_;
  const auto first_bit = static_cast<size_t>(input_bit_ % 8);
  size_t bit = first_bit;
  size_t size = 0;
  while (size < kPieceBytes) {
    if (!coded_literals && input.holds(bit / 8, 8)) {
      const size_t used = take_literals(input.le<uint64_t>(bit / 8) >> bit % 8, piece + size);
      bit += used;
      size += used * 57 >> 9;  // a ninth
    }
    Token token(input, bit);
    uint32_t length = 1;
    size_t distance = 0;
    if (token.take(1) == 0) {
      piece[size] =
          static_cast<uint8_t>(coded_literals ? token.take(kLiteralCodes) : token.take(8));
    } else {
      const uint32_t symbol = token.take(kLengthCodes);
      length = kLengthBases[symbol] + token.take(std::max(symbol, 7U) - 7);
      if (length != kEndOfStream) {
        const uint32_t low_bits = length == 2 ? 2 : distance_bits;
        distance = size_t{token.take(kDistanceCodes)} << low_bits;
        distance += token.take(low_bits) + 1;
      }
    }
    if (bit + token.used() > input_bits) {
      state_ = input.size() < kInputBytes ? State::cut_short : State::running;
      break;
    }
    if (length == kEndOfStream || distance > earlier + size) {
      state_ = length == kEndOfStream ? State::ended : State::bad_distance;
      break;
    }
    if (distance != 0) {
      repeat(piece + size, distance, length);
    }
    bit += token.used();
    size += length;
  }
  input_bit_ += bit - first_bit;
  return size;
}

Expander::Position Exploder::position() {
  const auto place = std::make_shared<Place>(Place{input_bit_, output_, {}});
  std::memcpy(place->history.data(), window_.data() + piece_bytes_, kHistoryBytes);
  return place;
}

void Exploder::seek(const Position& position) {
  const Place& place = *static_cast<const Place*>(position.get());
  input_bit_ = place.input_bit;
  output_ = place.output;
  std::memcpy(window_.data(), place.history.data(), kHistoryBytes);
  piece_bytes_ = 0;
  state_ = State::running;
}

}  // namespace legacy::dbf
