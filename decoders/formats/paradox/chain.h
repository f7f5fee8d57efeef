#pragma once

#include <vector>

#include "decoders/contract/table.h"
#include "decoders/formats/paradox/header.h"

namespace legacy::paradox {

// Numbers a table's rows along its chain of blocks, any of which may be part full.
class Chain {
 public:
  struct Block {
    Range records;
    uint64_t offset = 0;  // of its first row
  };

  Chain() = default;
  // It goes as far as it can, and visits no block twice.
  Chain(Reader& file, const Header& header);

  uint64_t count() const { return blocks_.empty() ? 0 : blocks_.back().records.end; }
  // Empty if the chain is whole and agrees with the header.
  const std::string& problem() const { return problem_; }
  // `hint` is the number of the block that was found last, and is updated.
  const Block& block_of(uint64_t record, size_t& hint) const;

 private:
  std::vector<Block> blocks_;  // none is empty
  std::string problem_;
};

}  // namespace legacy::paradox
