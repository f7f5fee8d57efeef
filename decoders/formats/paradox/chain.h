#pragma once

#include <vector>

#include "decoders/contract/table.h"
#include "decoders/formats/paradox/header.h"

namespace legacy::paradox {

inline constexpr Remedy kReachedRows =
    by_salvage("; salvage=yes reads the rows that the chain reaches");

// Numbers a table's rows along its chain of blocks, any of which may be part full. No block is
// visited twice. Following a long chain costs as much as a scan, so if the header looks sound, that
// is left to the queries, and its count is believed meanwhile.
class Chain {
 public:
  struct Block {
    Range records;
    uint64_t offset = 0;  // of its first row
  };

  // `data` and `header` must outlive it. With `salvage`, it counts the rows that it reaches.
  Chain(const Source& data, const Header& header, bool salvage);

  uint64_t count() const { return count_; }
  // Empty if the chain, as far as it was followed, is whole and agrees with the header.
  const std::string& problem() const { return problem_; }
  // Throws on reaching a problem. `hint` is the number of the block that was found last, and is
  // updated.
  Block block_of(uint64_t record, size_t& hint, Reader& file);
  // For samples: the offset of this row, or of one about as far into the file. 0 if there is none.
  uint64_t row_near(uint64_t record, Reader& file);

 private:
  struct Head {
    uint64_t start = 0;  // of its rows
    uint64_t claimed = 0;
    uint64_t rows = 0;  // fewer than it claims, if they cannot be there
    uint32_t next = 0;
  };

  uint64_t found() const { return blocks_.empty() ? 0 : blocks_.back().records.end; }
  bool is_long_and_plausible(uint64_t file_size) const;
  Head read_head(uint32_t block, Reader& file) const;
  void follow(uint64_t record, Reader& file);
  void step(Reader& file);
  const Block& found_block_of(uint64_t record) const;

  const Source& data_;
  const Header& header_;
  bool salvage_;
  uint64_t count_;
  std::vector<Block> blocks_;  // none is empty
  uint32_t next_;
  bool has_ended_ = false;
  std::vector<bool> visited_;
  std::string problem_;
  uint32_t sampled_block_ = 0;
  Head sampled_head_;
};

}  // namespace legacy::paradox
