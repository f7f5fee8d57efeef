#pragma once

#include <string>

#include "decoders/formats/dbf/index/keys.h"
#include "decoders/formats/dbf/index/records.h"

namespace legacy::dbf {

struct TagVerdict {
  enum class State : uint8_t {
    exact,
    faulty,       // stale or damaged, which rebuilding mends
    unsupported,  // it can be neither kept nor rebuilt
  };

  State state = State::exact;
  std::string reason;
  // For TagKeys::keep_habits: those that explain the most stored keys.
  HabitMask habits = UINT16_MAX;
  // program= would make it one that can be kept.
  bool needs_program = false;
};

// Compares a tag with the table, in bounded memory. `claims` is shared by the tags of one file.
TagVerdict verify_tag(IndexFile& file, PageClaims& claims, TagKeys& keys, Records& records);

// How well the first entries of some tags agree with a table.
struct EntrySample {
  uint64_t entries = 0;
  uint64_t right = 0;
};

// These do not mind the order of the entries, and throw Fault::damaged.
void sample_entries(IndexFile& file, TagKeys& keys, Records& records, EntrySample& sample);
bool holds_just_the_records(IndexFile& file, TagKeys& keys, Records& records);
// True if some stored keys are not ours, but only where ours cannot be computed for certain.
bool differs_only_in_doubt(IndexFile& file, TagKeys& keys, Records& records);

}  // namespace legacy::dbf
