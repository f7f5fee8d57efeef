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
  // As a copy has, or another year's table.
  bool has_same_fields(const TableLayout& other) const;
  bool marks_structural_index() const { return (header_.flags & kHasStructuralIndex) != 0; }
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
  bool has_wrong_length = false;  // for certain
  EntrySample sample;
  bool is_exact = false;      // in every tag that is understood
  bool may_be_exact = false;  // likewise, but for keys that are in doubt
};

enum class Depth : uint8_t { sample, whole, doubts };

// `is_exact` is found out only at Depth::whole, and `may_be_exact` at Depth::doubts.
Match match_of(const FoundIndex& index, const std::shared_ptr<Stream>& stream,
               const TableLayout& table, Depth depth);

}  // namespace legacy::dbf
