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
  uint8_t habits = UINT8_MAX;
  uint64_t entries = 0;
};

// Compares a tag with the table, in bounded memory. `claims` is shared by the tags of one file.
TagVerdict verify_tag(IndexFile& file, PageClaims& claims, TagKeys& keys, Records& records);

}  // namespace legacy::dbf
