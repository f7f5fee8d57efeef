#pragma once

#include <memory>
#include <optional>
#include <string>

#include "decoders/base/bytes.h"
#include "decoders/streams/source.h"

namespace legacy {

// Bounds-checked views of a source: straight into its mapping, or else into a window that is
// refilled as needed. A view lasts until the next call, or as long as the Reader if is_stable.
class Reader {
 public:
  explicit Reader(const Source& source) : Reader(source.open()) {}
  explicit Reader(std::shared_ptr<Stream> stream);
  Reader(Reader&&) noexcept = default;
  Reader& operator=(Reader&&) noexcept = default;

  uint64_t size() const { return stable_ ? window_.size() : stream_->size(); }
  bool holds(uint64_t offset, uint64_t length) const {
    const uint64_t total = size();
    return offset <= total && length <= total - offset;
  }
  bool is_stable() const { return stable_; }

  ByteView at(uint64_t offset, uint64_t length) {
    const uint64_t inside = offset - window_start_;
    return window_.holds(inside, length) ? window_.sub(inside, length) : refill(offset, length);
  }
  // As much of the range as there is.
  ByteView up_to(uint64_t offset, uint64_t length);
  // The bytes before the next `mark`; nothing if the source ends first. Throws past `limit` bytes.
  std::optional<ByteView> terminated(uint64_t offset, char mark, uint64_t limit);

  // A byte that turns to zero if the file is cut short, which makes `verify` a single load.
  const volatile uint8_t* canary() const { return canary_; }
  void verify() const {
    if (*canary_ == 0) {
      stream_->verify();
    }
  }

 private:
  bool try_whole();
  ByteView refill(uint64_t offset, uint64_t length);

  ByteView window_;
  uint64_t window_start_ = 0;
  bool stable_ = false;
  const volatile uint8_t* canary_ = nullptr;
  std::shared_ptr<Stream> stream_;
  std::unique_ptr<uint8_t[]> buffer_;
  size_t capacity_ = 0;
  size_t read_ahead_ = 0;
};

}  // namespace legacy
