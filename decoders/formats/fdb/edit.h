#pragma once

#include "decoders/commits/numbering.h"
#include "decoders/commits/whole_file.h"
#include "decoders/contract/options.h"
#include "decoders/formats/fdb/contents.h"

namespace legacy::fdb {

// A connection's transaction on one file, which all of its tables share. A commit renumbers the
// rows, so the contents are kept in the connection's Numbering, if it has one, and serve for the
// next Edit.
class Edit final : public WholeFileTransaction {
 public:
  // Null if the connection has none on that place. See Replacement::place_of.
  static std::shared_ptr<Edit> find(const std::string& place, const Options& options);
  // Starts one if need be.
  static std::shared_ptr<Edit> join(const std::string& path, const Options& options);

  // What the connection is to read in place of the file: the contents of its Edit, or those that
  // were kept. Null if there are none.
  static std::shared_ptr<Contents> contents_at(const std::string& place, const Options& options);

  // `open_files` may be null.
  Edit(std::string place, std::shared_ptr<OpenFiles> open_files);
  ~Edit() override { rollback(); }

  // It outlasts the transaction for as long as a cursor needs it.
  const std::shared_ptr<Contents>& contents() const { return contents_; }

  // Throws if a rowid that a running statement has read may mean another row here.
  void require_same_numbers() const { require_ended(lost_numbering_); }

  TableContents& add_table(std::string name, std::vector<StoredColumn> columns);
  // For one that this transaction has added.
  void drop_table(TableContents& table) noexcept;
  void remove_table(TableContents& table);
  // A row past the last is added.
  void set_row(TableContents& table, size_t row, std::span<const Cell> cells);
  void erase_row(TableContents& table, size_t row);

  bool is_changed() const override;

 private:
  struct Undo {
    enum class Kind : uint8_t { added, changed, erased, table_removed };

    Kind kind;
    TableContents* table;
    size_t row;
    std::vector<Cell> cells;
  };

  void note(Undo undo);
  std::shared_ptr<Contents> take_kept_contents();

  size_t change_count() const override { return undos_.size(); }
  void undo_to(size_t count) noexcept override;
  void undo_all() noexcept override;
  std::string bytes() const override { return contents_->bytes(); }
  void on_end(const std::optional<FileStamp>& stamp, bool was_replaced) noexcept override;

  std::string place_;
  std::shared_ptr<OpenFiles> open_files_;
  std::weak_ptr<Numbering> lost_numbering_;
  std::shared_ptr<Contents> contents_;
  std::vector<Undo> undos_;
  bool has_old_numbers_ = false;
};

}  // namespace legacy::fdb
