#include "decoders/streams/reader.h"

#include <cstring>

namespace legacy {
namespace {

constexpr size_t kLeastRead = 1024;
constexpr size_t kScanningRead = 16 * kLeastRead;
constexpr size_t kMostReadAhead = size_t{256} << 10;
constexpr uint8_t kAlive = 1;

}  // namespace

Reader::Reader(std::shared_ptr<Stream> stream) : stream_(std::move(stream)) { try_whole(); }

bool Reader::try_whole() {
  const uint8_t* const canary = stream_->canary();
  canary_ = canary != nullptr ? canary : &kAlive;
  if (const ByteView whole = stream_->whole(); !whole.empty()) {
    window_ = whole;
    window_start_ = 0;
    stable_ = true;
  }
  return stable_;
}

ByteView Reader::refill(uint64_t offset, uint64_t length) {
  if (!holds(offset, length)) {
    verify();
    ByteView::overrun(offset, length, size());
  }
  if (try_whole()) {
    return window_.sub(offset, length);
  }
  // Reading on from the window keeps the overlap, so a stream that only goes forward never seeks.
  const uint64_t inside = offset - window_start_;
  const ByteView overlap = inside < window_.size() ? window_.from(inside) : ByteView();
  const bool onward = !window_.empty() && inside <= window_.size() + read_ahead_;
  read_ahead_ = onward ? std::min(read_ahead_ * 4, kMostReadAhead) : kLeastRead;
  const auto count =
      static_cast<size_t>(std::min(std::max<uint64_t>(length, read_ahead_), size() - offset));

  std::unique_ptr<uint8_t[]> outgrown;
  if (count > capacity_) {
    // In one step once it looks like a scan, since each new buffer's pages must be faulted in.
    const auto most = static_cast<size_t>(std::min<uint64_t>(kMostReadAhead, size()));
    const size_t capacity = read_ahead_ >= kScanningRead ? std::max(count, most) : count;
    outgrown =
        std::exchange(buffer_, std::unique_ptr<uint8_t[]>(new uint8_t[capacity + kCacheLine]));
    capacity_ = capacity;
  }
  // The system copies faster if each byte keeps its place in a cache line.
  uint8_t* const start =
      buffer_.get() + (offset - reinterpret_cast<uintptr_t>(buffer_.get())) % kCacheLine;
  window_ = {};
  if (!overlap.empty()) {
    std::memmove(start, overlap.data(), overlap.size());
  }
  stream_->read(offset + overlap.size(), {start + overlap.size(), count - overlap.size()});
  window_ = {start, count};
  window_start_ = offset;
  return window_.head(length);
}

ByteView Reader::up_to(uint64_t offset, uint64_t length) {
  const uint64_t total = size();
  return offset >= total ? ByteView() : at(offset, std::min(length, total - offset));
}

std::optional<ByteView> Reader::terminated(uint64_t offset, char mark, uint64_t limit) {
  size_t searched = 0;
  for (uint64_t length = stable_ ? limit + 1 : 128;; length *= 2) {
    const ByteView bytes = up_to(offset, std::min(length, limit + 1));
    if (const size_t found = bytes.chars().find(mark, searched); found != std::string_view::npos) {
      return bytes.head(found);
    }
    if (bytes.size() > limit) {
      fail(Fault::too_big, "the text at offset ", offset, " is longer than the limit of ", limit,
           " bytes");
    }
    if (bytes.size() < length) {
      return std::nullopt;
    }
    searched = bytes.size();
  }
}

}  // namespace legacy
