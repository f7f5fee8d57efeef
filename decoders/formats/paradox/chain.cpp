#include "decoders/formats/paradox/chain.h"

#include "decoders/base/block.h"
#include "decoders/base/interrupt.h"

namespace legacy::paradox {

Chain::Chain(const Source& data, const Header& header, bool salvage)
    : data_(data),
      header_(header),
      salvage_(salvage),
      count_(header.count),
      next_(header.first_block),
      visited_(size_t{UINT16_MAX} + 1) {
  Reader file(data.open_latest());
  if (!salvage && is_long_and_plausible(file.size())) {
    return;
  }
  follow(UINT64_MAX, file);
  if (!problem_.empty() && !salvage) {
    fail(Fault::damaged, problem_, kReachedRows);
  }
  count_ = found();
}

bool Chain::is_long_and_plausible(uint64_t file_size) const {
  constexpr uint32_t kMostBlocksAtOnce = 1024;
  const uint32_t blocks = header_.blocks_in_chain;
  return blocks > kMostBlocksAtOnce && blocks <= header_.blocks_in_file && count_ >= blocks &&
         count_ <= uint64_t{blocks} * header_.most_rows_in_block() &&
         file_size >= header_.offset_of(header_.blocks_in_file + 1);
}

// It is read with the lead that the first row needs, so that a scan never steps back.
Chain::Head Chain::read_head(uint32_t block, Reader& file) const {
  const uint64_t start = header_.offset_of(block) + kBlockHeadBytes;
  const ByteView head = file.at(start - kBlockLead, kBlockLead).from(kBlockLead - kBlockHeadBytes);
  const uint32_t next = head.le<uint16_t>(0);
  const int last_row = head.le<int16_t>(4);
  file.verify();
  const uint64_t claimed =
      last_row < 0 ? 0 : static_cast<uint64_t>(last_row) / header_.row_bytes + 1;
  const uint64_t rows = claimed > header_.most_rows_in_block()
                            ? 0
                            : std::min(claimed, (file.size() - start) / header_.row_bytes);
  return {start, claimed, rows, next};
}

void Chain::step(Reader& file) {
  std::string problem;
  if (next_ == 0) {
    if (found() != header_.count) {
      problem = concat("its header counts ", header_.count, " rows, but its blocks hold ", found());
    }
  } else if (visited_[next_] || header_.offset_of(next_) + kBlockHeadBytes > file.size()) {
    problem =
        concat("its chain of blocks ", visited_[next_] ? "loops" : "leads past the end of the file",
               " at block ", next_);
  } else {
    const Head head = read_head(next_, file);
    if (head.rows > 0) {
      blocks_.push_back({{found(), found() + head.rows}, head.start});
    }
    if (head.rows == head.claimed) {
      visited_[std::exchange(next_, head.next)] = true;
      return;
    }
    problem = concat("block ", next_, " lacks the ", head.claimed, " rows that it counts");
  }
  if (!problem.empty()) {
    problem_ = problem;
  }
  has_ended_ = true;
}

// The last counted row is not believed until the chain is known to end with it.
void Chain::follow(uint64_t record, Reader& file) {
  while (!has_ended_ && (found() <= record || found() >= count_)) {
    may_stop();
    step(file);
  }
}

const Chain::Block& Chain::found_block_of(uint64_t record) const {
  return blocks_.at(static_cast<size_t>(
      std::partition_point(blocks_.begin(), blocks_.end(),
                           [record](const Block& each) { return each.records.end <= record; }) -
      blocks_.begin()));
}

Chain::Block Chain::block_of(uint64_t record, size_t& hint, Reader& file) {
  if (!has_ended_ && record > found()) {
    // Plain reads, since touching a new mapping at every block costs more.
    Reader heads(data_.open_latest());
    follow(record, heads);
  }
  follow(record, file);
  const auto holds = [&](size_t index) {
    return index < blocks_.size() && record >= blocks_[index].records.first &&
           record < blocks_[index].records.end;
  };
  if (record < found() && !holds(hint) && !holds(++hint)) {
    hint = static_cast<size_t>(&found_block_of(record) - blocks_.data());
  }
  if (!salvage_ && !problem_.empty() &&
      (record >= found() || blocks_[hint].records.end >= count_)) {
    fail(Fault::damaged, problem_, kReachedRows);
  }
  return blocks_.at(hint);
}

uint64_t Chain::row_near(uint64_t record, Reader& file) {
  if (has_ended_ && record < found()) {
    const Block& block = found_block_of(record);
    return block.offset + (record - block.records.first) * header_.row_bytes;
  }
  // Blocks outside the chain say that they are empty.
  const uint64_t rows_in_each = (count_ - 1) / std::max(header_.blocks_in_chain, 1U) + 1;
  if (const auto block = static_cast<uint32_t>(record / rows_in_each + 1);
      block != sampled_block_) {
    sampled_head_ = read_head(block, file);
    sampled_block_ = block;
  }
  const Head& head = sampled_head_;
  return head.rows == 0 ? 0 : head.start + record % rows_in_each % head.rows * header_.row_bytes;
}

}  // namespace legacy::paradox
