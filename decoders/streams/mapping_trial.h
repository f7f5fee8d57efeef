#pragma once

#include <chrono>
#include <cstdint>
#include <limits>

#include "decoders/base/bytes.h"

namespace legacy {

// Finds out early in a scan whether the file's new mapping would be quicker than reading on.
// Faulting it in takes from a tenth to six times as long as reading, depending on the machine and
// on the size of the pieces in which the system has cached the file. No call tells, so both are
// timed. A wrong verdict costs only time.
class MappingTrial {
 public:
  using Clock = std::chrono::steady_clock;

  void note_read(uint64_t bytes, Clock::time_point start, Clock::time_point end);
  // True once, when enough has been read, and only if there is much to gain: the file is large, and
  // reading is a fair share of the scan's time. Mapped pages count as the process's memory.
  bool is_due(uint64_t file_size);
  // Touches some of the mapping, and stops as soon as that is too slow.
  bool favours(ByteView mapping) const;

 private:
  uint64_t bytes_read_ = 0;
  double seconds_a_byte_ = std::numeric_limits<double>::infinity();  // of the quickest read
  double seconds_of_use_a_byte_ = 0;                                 // between the last two reads
  uint64_t last_bytes_ = 0;
  Clock::time_point last_end_;
  bool was_due_ = false;
};

}  // namespace legacy
