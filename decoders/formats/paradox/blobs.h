#pragma once

#include <optional>

#include "decoders/parts/side_file.h"

namespace legacy::paradox {

// Reads blob fields, whose values lie in their own first bytes or in the .mb file.
class BlobReader : public SideReader {
 public:
  using SideReader::SideReader;

  // It lasts until the next call; nothing for NULL. `most` cuts it short.
  std::optional<ByteView> read_blob(ByteView field, uint64_t most = ~uint64_t{0});

 private:
  std::string content_;
};

// Without the eight bytes that come before a picture file, if it has them.
ByteView bare_picture(ByteView graphic);

}  // namespace legacy::paradox
