#pragma once

#include <memory>
#include <string>

#include "decoders/formats/dbf/index/kinds.h"
#include "decoders/formats/dbf/index/verify.h"
#include "decoders/formats/dbf/read/table.h"

// Holding an index against a table that it may or may not belong to.
namespace legacy::dbf {

// What that takes of a table. It holds no file open.
class TableLayout {
 public:
  explicit TableLayout(const DbfTable& table);

  const std::string& path() const { return path_; }
  const KeyScope& scope() const { return scope_; }
  bool has_fields_of(const IndexWords& words) const;
  // As they are on the disk.
  Records records() const;

 private:
  std::string path_;
  Header header_;
  KeyScope scope_;
};

struct Match {
  // The index may be this table's, with nothing but a few changes missing.
  bool is_nearly_right() const {
    return sample.entries >= 8 && sample.right * 10 >= sample.entries * 9;
  }
  bool is_mostly_wrong() const { return sample.right * 2 < sample.entries; }

  bool is_understood = false;  // some tag is
  bool has_fitting_length = true;
  EntrySample sample;
  bool is_exact = false;  // in every tag that is understood
};

enum class Depth : uint8_t { sample, whole };

// `is_exact` is found out only at Depth::whole.
Match match_of(const FoundIndex& index, const std::shared_ptr<Stream>& stream,
               const TableLayout& table, Depth depth);

}  // namespace legacy::dbf
