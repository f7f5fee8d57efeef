#pragma once

#include "decoders/formats/fdb/columns.h"
#include "decoders/formats/fdb/key_hashes.h"
#include "decoders/formats/fdb/rowid_keeper.h"

namespace legacy::fdb {

// By table=. Null if there is none.
TableContents* find_table(Contents& contents, const Options& options);

Value value_of(const Cell& cell, Tag column, ValueBuilder& values);

// A table with the changes so far.
class EditedTable final : public RowidKeeper {
 public:
  // Throws if table= names none.
  EditedTable(std::string path, std::shared_ptr<Contents> all, Options options);

  TableContents& contents() const { return table_; }

  uint64_t record_count() override { return table_.is_erased.size(); }
  std::unique_ptr<Cursor> cursor() override;
  bool is_current() override;
  bool locate(const KeyQuery& query, std::vector<Range>& ranges) override;
  uint64_t revision() override { return table_.revision; }
  // A damaged file cannot be edited.
  void check(const Report& /*report*/) override {}

 private:
  class EditedCursor;

  std::shared_ptr<Contents> all_;
  TableContents& table_;
  KeyHashes hashes_;
};

}  // namespace legacy::fdb
