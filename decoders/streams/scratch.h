#pragma once

#include <memory>

#include "decoders/streams/source.h"
#include "decoders/system/file.h"

namespace legacy {

// A private temporary file, for what a reader would keep in memory if there were room. Any thread
// may read it.
class Scratch final : public Stream {
 public:
  // Null if the system has none to spare, with twice `expected_bytes` free.
  static std::shared_ptr<Scratch> create(uint64_t expected_bytes);
  explicit Scratch(File file);
  ~Scratch() override;

  // False if the disk is full or fails.
  bool append(ByteView bytes);

  uint64_t size() const override { return size_; }
  void read(uint64_t offset, std::span<uint8_t> into) override { file_.read(offset, into); }

 private:
  File file_;
  uint64_t size_ = 0;
};

// True if copy_of would now keep so many bytes in memory.
bool fits_in_memory(uint64_t bytes);
// All of the stream, in memory within the process's budget and else in a Scratch. Null if there is
// no room in either.
std::shared_ptr<Stream> copy_of(Stream& stream);

}  // namespace legacy
