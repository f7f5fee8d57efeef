#include "decoders/streams/mapping_trial.h"

#include <algorithm>
#include <utility>

namespace legacy {
namespace {

// The largest piece that a system caches and maps at once.
constexpr uint64_t kTrialPiece = 2 << 20;

double seconds_in(MappingTrial::Clock::duration time) {
  return std::chrono::duration<double>(time).count();
}

}  // namespace

void MappingTrial::note_read(uint64_t bytes, Clock::time_point start, Clock::time_point end) {
  if (bytes == 0) {
    return;
  }
  if (last_bytes_ > 0) {
    seconds_of_use_a_byte_ = seconds_in(start - last_end_) / static_cast<double>(last_bytes_);
  }
  seconds_a_byte_ = std::min(seconds_a_byte_, seconds_in(end - start) / static_cast<double>(bytes));
  bytes_read_ += bytes;
  last_bytes_ = bytes;
  last_end_ = end;
}

bool MappingTrial::is_due(uint64_t file_size) {
  constexpr double kLeastShareOfReading = 0.08;
  return file_size >= 8 * kTrialPiece && bytes_read_ >= kTrialPiece &&
         !std::exchange(was_due_, true) &&
         seconds_a_byte_ >= kLeastShareOfReading * (seconds_a_byte_ + seconds_of_use_a_byte_);
}

// The pieces lie far apart, so that a file that is not cached yet loses. Every page is touched,
// since some virtual machines take a fault of their own on each.
bool MappingTrial::favours(ByteView mapping) const {
  constexpr uint64_t kPageBytes = 4096;
  constexpr uint64_t kBytesBetweenLooks = 32 * kPageBytes;
  // The scan must still wait for the bytes, and the pages must be unmapped again.
  constexpr double kShareOfReading = 0.33;
  const double allowed = seconds_a_byte_ * kTrialPiece * kShareOfReading;
  for (uint64_t quarter = 1; quarter < 4; ++quarter) {
    const uint64_t place = mapping.size() / 4 * quarter / kTrialPiece * kTrialPiece;
    const ByteView piece = mapping.sub(place, kTrialPiece);
    const Clock::time_point start = Clock::now();
    for (uint64_t offset = 0; offset < kTrialPiece; offset += kPageBytes) {
      [[maybe_unused]] const volatile uint8_t touched = piece.u8(offset);
      if ((offset + kPageBytes) % kBytesBetweenLooks == 0 &&
          seconds_in(Clock::now() - start) >= allowed) {
        return false;
      }
    }
  }
  return true;
}

}  // namespace legacy
