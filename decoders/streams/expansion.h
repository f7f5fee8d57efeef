#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "decoders/streams/source.h"
#include "decoders/system/file_stamp.h"

// A compressed file read as if it were expanded, in bounded memory. Checkpoints taken on the way
// let a later read start near its place. Once such jumps have cost as much as expanding the whole,
// that is done, and all streams read the copy.
namespace legacy {

// One method of compression.
class Expander {
 public:
  using Position = std::shared_ptr<const void>;

  Expander() = default;
  Expander(const Expander&) = delete;
  Expander& operator=(const Expander&) = delete;
  virtual ~Expander() = default;

  // The next bytes, until the next call; empty at the end. Damage is thrown only once all that came
  // before it has been returned.
  virtual ByteView next_piece() = 0;
  // All that any expander of the same data needs to go on from here.
  virtual Position position() = 0;
  virtual void seek(const Position& position) = 0;
};

struct Compressed {
  // The expander reads its input through Source::open_apart.
  std::function<std::unique_ptr<Expander>()> open;
  std::string header;      // comes before the expanded bytes, and counts in the CRC
  uint64_t announced = 0;  // how many bytes it should expand to
  uint64_t may_add = 0;    // how many more are no fault, though they are not shown
  uint32_t crc = 0;
  double cost = 1;  // see Source::expansion_cost
  uint64_t most_checkpoints = 512;
  // The CRC is checked by a read that ends no further than this from the end.
  uint64_t check_within = 0;
  // It will be read here and there, and perhaps never near its end. So Source::open checks the CRC,
  // and makes the copy meanwhile if that fits in memory.
  bool jumps = false;
  // Sources with the same one share a copy.
  std::optional<FileStamp> identity;
};

// Unless `checked`, the CRC is ignored.
SourcePtr expanded_source(Compressed compressed, bool checked = true);

struct Expansion {
  SourcePtr source;  // as much as can be expanded, unchecked
  std::optional<std::string> problem;
};

// Expands the whole file once to see how far that goes.
Expansion salvage_expansion(Compressed compressed);

}  // namespace legacy
