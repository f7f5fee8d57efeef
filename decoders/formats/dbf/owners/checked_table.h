#pragma once

#include "decoders/formats/dbf/read/table.h"

namespace legacy::dbf {

// A table whose check also reports the stale and damaged tags of its CDX and NTX files.
class TableWithIndexes : public DbfTable {
 public:
  TableWithIndexes(const std::string& path, Options options, const Encoding* fallback = nullptr);

  void check(const Report& report) override;
  std::string unenforced() override;
};

}  // namespace legacy::dbf
