#pragma once

#include "decoders/formats/dbf/owners/checked_table.h"

namespace legacy::dbf {

// A table that also tells its structure.
class DescribedTable final : public TableWithIndexes {
 public:
  using TableWithIndexes::TableWithIndexes;

  void describe(Structure& structure, StructureInquiry& inquiry) override;
};

}  // namespace legacy::dbf
