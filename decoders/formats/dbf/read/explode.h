#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "decoders/streams/expansion.h"
#include "decoders/streams/reader.h"

namespace legacy::dbf {

// Expands a stream of PKWare's Data Compression Library ("implode"), a piece at a time.
class Exploder final : public Expander {
 public:
  static bool has_signature(ByteView first_two_bytes);

  // `start` is the offset of the signature.
  Exploder(Reader input, uint64_t start);

  ByteView next_piece() override;
  Position position() override;
  void seek(const Position& position) override;

 private:
  static constexpr size_t kHistoryBytes = 4096;

  struct Place {
    uint64_t input_bit = 0;
    uint64_t output = 0;
    std::array<uint8_t, kHistoryBytes> history{};
  };
  enum class State : uint8_t { running, ended, cut_short, bad_distance };

  size_t expand(ByteView input);

  Reader input_;
  bool coded_literals_ = false;
  uint32_t distance_bits_ = 0;
  uint64_t input_bit_;
  uint64_t output_ = 0;
  State state_ = State::running;
  std::vector<uint8_t> window_;  // the history, then the last piece
  size_t piece_bytes_ = 0;
};

}  // namespace legacy::dbf
