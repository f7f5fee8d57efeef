#pragma once

#include <set>
#include <string>

#include "decoders/base/bytes.h"
#include "decoders/text/encoding.h"

namespace legacy {

// Guesses the encoding of text that nothing marks. The same values always give the same answer.
class EncodingGuess {
 public:
  // Keeps the distinct words of `value` that are not ASCII, until the sample is full.
  void add(ByteView value);
  // True if the sample is at least `parts` / `whole` full.
  bool has_share(uint64_t parts, uint64_t whole) const {
    return bytes_ * whole >= kSampleBytes * parts;
  }
  EncodingChoice result() const;

 private:
  static constexpr size_t kSampleBytes = 4096;

  bool looks_like_utf8() const;

  std::set<std::string, std::less<>> words_;
  size_t bytes_ = 0;
};

}  // namespace legacy
