#pragma once

#include <bit>
#include <string>

#include "decoders/base/ascii.h"
#include "decoders/base/block.h"

namespace legacy {

// Bytes to look for, with ASCII letters in either case.
class Needle {
 public:
  explicit Needle(std::string_view bytes = {}) : bytes_(bytes) {}

  std::string_view bytes() const { return bytes_; }
  // A shorter stretch is searched byte by byte.
  size_t least_for_blocks() const { return bytes_.size() + kBlockLead - 1; }

  bool is_in(ByteView text) const {
    const size_t size = bytes_.size();
    if (size == 0 || size > text.size()) {
      return size == 0;
    }
    const size_t places = text.size() - size + 1;
    const auto is_at = [&](size_t place) {
      return equal_ignoring_case(bytes_, {text.chars().data() + place, size});
    };
#ifdef LEGACY_HAS_BLOCKS
    // The first and the last byte, less the bit that tells a letter's case, rule out most places.
    const Lanes first = Lanes{} | static_cast<int8_t>(bytes_.front() | ' ');
    const Lanes last = Lanes{} | static_cast<int8_t>(bytes_.back() | ' ');
    for (size_t next = 0; places >= sizeof(Lanes); next += sizeof(Lanes)) {
      const size_t start = std::min(next, places - sizeof(Lanes));
      const uint8_t* const at = text.data() + start;
      for (uint32_t hits = lane_bits(((load_block(at) | ' ') == first) &
                                     ((load_block(at + size - 1) | ' ') == last));
           hits != 0; hits &= hits - 1) {
        if (is_at(start + static_cast<size_t>(std::countr_zero(hits)))) {
          return true;
        }
      }
      if (next + sizeof(Lanes) >= places) {
        return false;
      }
    }
#endif
    for (size_t place = 0; place < places; ++place) {
      if (is_at(place)) {
        return true;
      }
    }
    return false;
  }

 private:
  std::string bytes_;
};

}  // namespace legacy
