#pragma once

#include <memory>
#include <string_view>
#include <vector>

#include "decoders/text/encoding.h"

// How surprising a word's bytes would be in an encoding, in units of -ln(probability).
namespace legacy {

// One way to read the bytes: a language in an encoding.
class Reading {
 public:
  explicit Reading(const Encoding& encoding) : encoding_(encoding) {}
  Reading(const Reading&) = delete;
  Reading& operator=(const Reading&) = delete;
  virtual ~Reading() = default;

  const Encoding& encoding() const { return encoding_; }
  virtual double cost(std::string_view word) = 0;

 private:
  const Encoding& encoding_;
};

using Readings = std::vector<std::unique_ptr<Reading>>;

// Those of the languages that the encoding is usual for, or of all. None if the system cannot
// convert it.
Readings readings_of(const Encoding& encoding, bool of_any_language);
// They cost no more than the real ones, and spare loading the system's converter. None unless the
// encoding needs that.
Readings kindest_readings_of(const Encoding& encoding);
// The encodings that are guessed, but for UTF-8.
const std::vector<const Encoding*>& guessed_encodings();

}  // namespace legacy
