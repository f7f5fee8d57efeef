#include "decoders/formats/dbf/index/index_file.h"

#include "decoders/base/ascii.h"
#include "decoders/base/limits.h"
#include "decoders/system/file.h"

namespace legacy::dbf {

void PageClaims::claim(uint64_t offset, uint32_t page_bytes, uint64_t file_size) {
  if (offset % page_bytes != 0 || offset + page_bytes > file_size) {
    fail(Fault::damaged, "there is no page at offset ", offset);
  }
  const auto page = static_cast<size_t>(offset / page_bytes);
  claimed_.resize(std::max(claimed_.size(), page + 1));
  if (claimed_[page]) {
    fail(Fault::damaged, "the page at offset ", offset, " is used twice");
  }
  claimed_[page] = true;
}

void pass_undone_count(const File& file, IndexKind kind) {
  const bool is_ntx = kind == IndexKind::ntx;
  const uint32_t offset = is_ntx ? kNtxCounterOffset : kCdxCounterOffset;
  std::array<uint8_t, 4> old{};
  file.read(offset, old);
  const ByteView counter(old.data(), old.size());
  file.write(offset, ByteView(is_ntx ? le_bytes(static_cast<uint16_t>(counter.le<uint16_t>(0) + 2))
                                     : be_bytes(counter.be<uint32_t>(0) + 2)));
}

uint32_t IndexFile::page_from(uint64_t offset, uint32_t page_bytes) {
  const uint64_t page = (offset + page_bytes - 1) / page_bytes * page_bytes;
  if (page + page_bytes > INT32_MAX) {
    fail(Fault::too_big, "the index would pass 2 GiB; legacy_reindex may make it smaller");
  }
  return static_cast<uint32_t>(page);
}

void IndexFile::require_depth(size_t depth) {
  if (depth >= kMaxIndexDepth) {
    fail(Fault::damaged, "a tree has more than ", kMaxIndexDepth, " levels");
  }
}

std::string IndexFile::text_in(ByteView bytes) {
  return std::string(trimmed(bytes.until('\0').chars()));
}

}  // namespace legacy::dbf
