#pragma once

#include <memory>
#include <string>

#include "decoders/base/bytes.h"
#include "decoders/system/file.h"

namespace legacy {

// A file's first `size` bytes in memory, read-only. It needs no open File once made. If another
// program cuts the file short, the mapping turns to zeros instead of killing the process.
class Mapping {
 public:
  // False while the host has put a SIGBUS handler of its own in place of ours. No mapping may be
  // read then.
  static bool are_guarded();
  // Null where mapping is impossible or unsafe; read the file instead.
  static std::unique_ptr<Mapping> create(const File& file, const std::string& path, uint64_t size);
  Mapping(const Mapping&) = delete;
  Mapping& operator=(const Mapping&) = delete;
  ~Mapping();

  ByteView bytes() const { return bytes_; }
  // True once it has turned to zeros.
  bool is_lost() const;

  // On Windows a mapping stops other programs from shortening or replacing the file, so none is
  // kept between statements.
#ifdef _WIN32
  static constexpr bool kMayBeKept = false;
#else
  static constexpr bool kMayBeKept = true;
#endif

  struct Guard;

 private:
  Mapping() = default;

  ByteView bytes_;
  Guard* guard_ = nullptr;
};

}  // namespace legacy
