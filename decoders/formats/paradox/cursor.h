#pragma once

#include "decoders/formats/paradox/blobs.h"
#include "decoders/formats/paradox/chain.h"
#include "decoders/parts/file_cursor.h"
#include "decoders/parts/value_builder.h"

namespace legacy::paradox {

// All arguments must outlive the cursor.
class ParadoxCursor final : public FastFileCursor {
 public:
  ParadoxCursor(const std::string& path, const Source& data, const Header& header, Chain& chain,
                const SideFile& blobs, const Encoding& encoding, const Options& options);

  Range batch_around(uint64_t record) override;
  size_t load(Range records, Row* rows) override;
  bool load_sample(uint64_t record, Row& row) override;
  Value cell(const Row& row, size_t column) override;
  Storage storage(size_t column) override;

 private:
  Value read_bcd(const Field& field, ByteView bytes);

  const Header& header_;
  Chain& chain_;
  const Encoding& encoding_;
  size_t last_block_ = 0;
  ValueBuilder values_;
  BlobReader blobs_;
};

}  // namespace legacy::paradox
