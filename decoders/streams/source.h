#pragma once

#include <memory>
#include <span>
#include <string>

#include "decoders/base/bytes.h"

namespace legacy {

// Open access to a file's bytes, or to something that stands in for them. Read it with a Reader.
class Stream {
 public:
  Stream() = default;
  Stream(const Stream&) = delete;
  Stream& operator=(const Stream&) = delete;
  virtual ~Stream() = default;

  virtual uint64_t size() const = 0;
  // The range lies within size().
  virtual void read(uint64_t offset, std::span<uint8_t> into) = 0;

  // All the bytes, if they are in memory and stay where they are. A read may make that so.
  virtual ByteView whole() const { return {}; }
  // Null, or a byte of whole() that turns to zero if the file is cut short; verify then throws.
  virtual const uint8_t* canary() const { return nullptr; }
  virtual void verify() const {}
  // Throws if the file has a checksum, and that is wrong.
  virtual void check_whole() {}

  // A copy. Throws if the range lies outside.
  std::string bytes_at(uint64_t offset, size_t length);
};

class StreamInMemory : public Stream {
 public:
  uint64_t size() const final { return whole().size(); }
  void read(uint64_t offset, std::span<uint8_t> into) final {
    std::memcpy(into.data(), whole().sub(offset, into.size()).data(), into.size());
  }
  ByteView whole() const override = 0;
};

// Where streams come from. A source holds no descriptor, so an idle table ties nothing up.
class Source {
 public:
  Source() = default;
  Source(const Source&) = delete;
  Source& operator=(const Source&) = delete;
  virtual ~Source() = default;

  virtual std::shared_ptr<Stream> open() const = 0;
  // For reading a little, with whatever was appended since the source was made.
  virtual std::shared_ptr<Stream> open_latest() const { return open(); }
  // A stream that shares nothing with the others, so that another thread may read it.
  virtual std::shared_ptr<Stream> open_apart() const { return open_latest(); }
  // For reading much of the file in order. Null if an ordinary stream does that as well.
  virtual std::shared_ptr<Stream> open_for_scan() const { return nullptr; }

  // Roughly the nanoseconds that expanding a byte takes. Unless that is 0, reaching a byte means
  // expanding those before it.
  virtual double expansion_cost() const { return 0; }
  bool is_compressed() const { return expansion_cost() > 0; }
  // For a file that will be read again and again: expands it for good, if there is room.
  virtual void expand() const {}
};

using SourcePtr = std::shared_ptr<const Source>;

struct ReadAccess {
  // For a file that is read here and there, rather than from start to end.
  ReadAccess for_jumps() const { return {mmap, salvage, true}; }

  bool mmap = false;
  bool salvage = false;
  bool jumps = false;
};

// Hands out the one stream to every reader.
SourcePtr stream_source(std::shared_ptr<Stream> stream);

}  // namespace legacy
