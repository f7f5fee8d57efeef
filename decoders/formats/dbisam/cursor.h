#pragma once

#include "decoders/formats/dbisam/blobs.h"
#include "decoders/formats/dbisam/header.h"
#include "decoders/parts/file_cursor.h"
#include "decoders/parts/value_builder.h"

namespace legacy::dbisam {

// The columns are the fields, then _deleted. All arguments must outlive the cursor.
class DbisamCursor final : public FastFileCursor {
 public:
  DbisamCursor(const std::string& path, const Source& data, const Header& header,
               const BlobFile& blobs, const Encoding& encoding, const Options& options);

  size_t load(Range records, Row* rows) override;
  Value cell(const Row& row, size_t column) override;
  Storage storage(size_t column) override;

 private:
  Value read_bcd(ByteView bytes);

  const Header& header_;
  std::span<const Field> fields_;
  const Encoding& encoding_;
  bool with_deleted_;
  ValueBuilder values_;
  BlobReader blobs_;
};

}  // namespace legacy::dbisam
