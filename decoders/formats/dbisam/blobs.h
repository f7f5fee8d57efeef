#pragma once

#include <optional>
#include <string>
#include <vector>

#include "decoders/contract/options.h"
#include "decoders/formats/dbisam/header.h"
#include "decoders/parts/side_file.h"

namespace legacy::dbisam {

struct BlobFile : SideFile {
  void open_for(const std::string& table_path, const Header& header, Reader& rows,
                const Options& options, Watch& watch);

  uint32_t block_bytes = 512;
};

class BlobReader : public SideReader {
 public:
  explicit BlobReader(const BlobFile& file, bool glance = false)
      : SideReader(file, glance), block_bytes_(file.block_bytes) {}

  // What a field refers to, until the next call; nothing if it has no block. `most` cuts it short.
  std::optional<ByteView> read_blob(ByteView field, uint64_t most = ~uint64_t{0});

 private:
  void follow_chain(Reader& file, uint32_t block, uint32_t id, uint64_t most);

  uint32_t block_bytes_;
  std::string content_;
  std::vector<uint32_t> blocks_;
};

}  // namespace legacy::dbisam
