#pragma once

#include "decoders/formats/fdb/columns.h"
#include "decoders/formats/fdb/survey.h"
#include "decoders/parts/file_cursor.h"

namespace legacy::fdb {

// All arguments must outlive the cursor.
class FdbCursor final : public FastFileCursor {
 public:
  FdbCursor(const std::string& path, const Source& file, const StoredTable& table,
            const Survey& survey, const Encoding& encoding, const Options& options);

  Range batch_around(uint64_t record) override { return scattered_batch_around(record); }
  size_t load(Range records, Row* rows) override;
  Value cell(const Row& row, size_t column) override;
  Storage storage(size_t column) override;
  std::optional<ByteView> stored_text(const Row& row, size_t column) override;

 private:
  Value read_tagged(Tag tag, uint32_t payload);
  ByteView text_at(uint32_t offset);

  std::span<const StoredColumn> columns_;
  const Survey& survey_;
  const Encoding& encoding_;
  Reader distant_;  // for what cells point at
  ValueBuilder values_;
};

}  // namespace legacy::fdb
