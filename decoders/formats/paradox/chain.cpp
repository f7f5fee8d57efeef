#include "decoders/formats/paradox/chain.h"

namespace legacy::paradox {

Chain::Chain(Reader& file, const Header& header) {
  std::vector<bool> visited(size_t{UINT16_MAX} + 1);
  const uint64_t most_rows = (header.block_bytes - kBlockHeadBytes) / header.row_bytes;
  for (uint32_t block = header.first_block; block != 0 && problem_.empty();) {
    const uint64_t start = header.offset_of(block) + kBlockHeadBytes;
    if (visited[block] || start > file.size()) {
      problem_ =
          concat("its chain of blocks ",
                 visited[block] ? "loops" : "leads past the end of the file", " at block ", block);
      break;
    }
    visited[block] = true;
    const ByteView head = file.at(start - kBlockHeadBytes, kBlockHeadBytes);
    const int last_row = head.le<int16_t>(4);
    const uint64_t claimed =
        last_row < 0 ? 0 : static_cast<uint64_t>(last_row) / header.row_bytes + 1;
    const uint64_t rows =
        claimed > most_rows ? 0 : std::min(claimed, (file.size() - start) / header.row_bytes);
    if (rows < claimed) {
      problem_ = concat("block ", block, " lacks the ", claimed, " rows that it counts");
    }
    if (rows > 0) {
      blocks_.push_back({{count(), count() + rows}, start});
    }
    block = head.le<uint16_t>(0);
  }
  file.verify();
  if (problem_.empty() && count() != header.count) {
    problem_ = concat("its header counts ", header.count, " rows, but its blocks hold ", count());
  }
}

const Chain::Block& Chain::block_of(uint64_t record, size_t& hint) const {
  const auto holds = [&](size_t index) {
    return index < blocks_.size() && record >= blocks_[index].records.first &&
           record < blocks_[index].records.end;
  };
  if (!holds(hint) && !holds(++hint)) {
    hint = static_cast<size_t>(
        std::partition_point(blocks_.begin(), blocks_.end(),
                             [record](const Block& each) { return each.records.end <= record; }) -
        blocks_.begin());
  }
  return blocks_.at(hint);
}

}  // namespace legacy::paradox
