#include "decoders/formats/dbf/write/editor.h"

#include <utility>

#include "decoders/base/ascii.h"
#include "decoders/formats/dbf/index/upkeep.h"
#include "decoders/formats/dbf/owners/checked_table.h"
#include "decoders/formats/dbf/read/neighbours.h"
#include "decoders/formats/dbf/read/shapes.h"
#include "decoders/formats/dbf/write/alter.h"
#include "decoders/formats/dbf/write/encoding_pin.h"
#include "decoders/formats/dbf/write/joining.h"
#include "decoders/formats/dbf/write/pack.h"
#include "decoders/formats/dbf/write/record_writer.h"
#include "decoders/system/paths.h"

namespace legacy::dbf {
namespace {

void require_writable(const DbfTable& table) {
  const Files& files = table.files();
  if (files.compressed || files.header.layout == Layout::dbase2) {
    fail(Fault::read_only, table.schema().dialect,
         " files can only be read; legacy_export makes a writable copy");
  }
  if (const EncodingChoice& choice = table.schema().encoding;
      choice.source == EncodingSource::content) {
    fail(Fault::read_only, "its text is not in the encoding that it names, but seems to be ",
         choice.encoding->name(), by_encoding("; to write to it, give encoding="));
  }
}

void require_keepable(const DbfTable& table, std::span<const FoundIndex> indexes) {
  bool has_structural = false;
  for (const FoundIndex& index : indexes) {
    if (!index.kind) {
      refuse_index(concat("the index ", file_name_of(index.path)), "only CDX and NTX files are");
    }
    has_structural = has_structural || index.kind == IndexKind::cdx;
  }
  if ((table.files().header.flags & kHasStructuralIndex) != 0 && !has_structural) {
    fail(Fault::read_only,
         "its header marks a structural index, but no .cdx or .mdx file lies beside it; bring that "
         "file here",
         Remedy{"detach_index=yes", ", or give detach_index=yes to clear the mark"});
  }
}

class Editor final : public Writer {
 public:
  Editor(const std::string& path, const Options& options)
      : indexes_(recover_and_find_indexes(path, options)),
        transaction_(join_transaction(path, options, indexes_.own)),
        table_(std::make_shared<TableWithIndexes>(path, options)),
        shapes_(shapes_beside(path)),
        lost_numbering_(files().shared->lost_numbering()) {
    require_writable(*table_);
    confirm_indexes(path, options, indexes_);
    const std::vector<TableFile>& held = transaction_->files();
    if (files().memo.source && held.size() > 1 && held[1].role == TableFile::Role::memo) {
      memos_.emplace(*transaction_->pending(1), files().memo.layout,
                     dialect_to_write(options).style);
    }
    follow_table();
    if (options.is_on(kDetachIndex)) {
      for (const FoundIndex& index : std::exchange(indexes_.own, {})) {
        transaction_->folder_changes().set_aside(index.path);
      }
    } else {
      require_keepable(*table_, indexes_.own);
    }
    has_uncounted_ = extent_of(files(), false).has_uncounted();
  }

  Transaction& transaction() override { return *transaction_; }
  std::shared_ptr<Table> table() override { return table_; }

  uint64_t insert(Values values) override {
    require_no_uncounted();
    if (shapes_ && records_->count() >= *shapes_) {
      fail(Fault::read_only,
           "it belongs to a shapefile, and a new record would have no shape; add features with a "
           "GIS program");
    }
    settle_encoding(values);
    records_->draft_new(values);
    return write_draft();
  }

  void update(uint64_t record, Values values) override {
    settle_encoding(values);
    const ByteView old = draft_from(record);
    old_values_.value().memos.forget();
    for (size_t column = 0; column < values.size(); ++column) {
      if (values[column] && !already_holds(old, column, *values[column])) {
        records_->set(column, *values[column]);
      }
    }
    if (records_->draft_differs()) {
      write_draft();
    }
  }

  void erase(uint64_t record) override {
    draft_from(record);
    records_->set(files().header.fields.size(), Value::of_integer(1));
    if (records_->draft_differs()) {
      write_draft();
    }
  }

  uint64_t pack() override {
    require_packable();
    IndexUpkeep* const indexes = upkeep();
    pin_.value().before_pack();
    uint64_t dropped = 0;
    transaction_->change([&] {
      dropped =
          pack_table(files(), *transaction_->pending(0), *records_, memos_ ? &*memos_ : nullptr);
      if (indexes != nullptr) {
        indexes->rebuild();
      }
    });
    return dropped;
  }

  uint64_t reindex() override {
    if (table_->options().is_on(kDetachIndex)) {
      fail(Fault::usage, "legacy_reindex needs a table without detach_index=yes");
    }
    uint64_t tags = 0;
    indexes_.require_no_doubt();
    if (!indexes_.own.empty()) {
      IndexUpkeep indexes(*table_, *transaction_, indexes_.own, IndexUpkeep::Purpose::mend);
      transaction_->change([&] { tags = indexes.rebuild(); });
    }
    return tags;
  }

  uint64_t alter(std::span<const Alteration> changes) override {
    require_movable();
    indexes_.require_no_doubt();
    uint64_t columns = 0;
    transaction_->change([&] {
      records_->stamp_header();
      columns = alter_table(*table_, changes, indexes_.own, *transaction_, pin_.value(),
                            memos_ ? &*memos_ : nullptr);
    });
    return columns;
  }

 private:
  const Files& files() const { return table_->files(); }

  // Makes all that depends on the table's encoding.
  void follow_table() {
    const Options& options = table_->options();
    upkeep_.reset();
    old_values_.emplace(table_->encoding(), Options{.given = options.given}, files().memo);
    pin_.emplace(*table_, transaction_->folder_changes());
    std::vector<std::string> names;
    for (const Column& column : table_->schema().columns) {
      names.push_back(column.name);
    }
    records_ = std::make_unique<RecordWriter>(
        files().header, std::move(names), table_->encoding(), dialect_to_write(options).style,
        *transaction_->pending(0), memos_ ? &*memos_ : nullptr);
    if (options.is_on(kDetachIndex) && (files().header.flags & kHasStructuralIndex) != 0) {
      records_->drop_index_mark();
    }
  }

  // The first accent in a table that shows no encoding takes that of the tables beside it.
  void settle_encoding(Values values) {
    const auto is_foreign = [](const std::optional<Value>& value) {
      return value && value->is_text() && !is_ascii(value->bytes());
    };
    if (has_asked_neighbours_ || table_->schema().encoding.source != EncodingSource::fallback ||
        std::none_of(values.begin(), values.end(), is_foreign)) {
      return;
    }
    const Encoding* encoding = has_foreign_text(*table_)
                                   ? nullptr
                                   : encoding_of_neighbours(files().path, table_->options());
    if (encoding != nullptr) {
      const std::shared_ptr<DbfTable> earlier = std::exchange(
          table_, std::make_shared<TableWithIndexes>(files().path, table_->options(), encoding));
      follow_table();
    }
    has_asked_neighbours_ = true;
  }

  // Null if there are no indexes. They are verified only once something is to be written.
  IndexUpkeep* upkeep() {
    indexes_.require_no_doubt();
    if (!upkeep_ && !indexes_.own.empty()) {
      upkeep_ = std::make_unique<IndexUpkeep>(*table_, *transaction_, indexes_.own,
                                              IndexUpkeep::Purpose::edit);
    }
    return upkeep_.get();
  }

  ByteView draft_from(uint64_t record) {
    require_ended(lost_numbering_);
    if (record >= records_->count()) {
      fail(Fault::usage, "there is no record ", record + 1);
    }
    return records_->draft_from(static_cast<uint32_t>(record));
  }

  uint32_t write_draft() {
    IndexUpkeep* const indexes = upkeep();
    if (indexes != nullptr) {
      indexes->draft(records_->original(), records_->draft(), records_->drafted_record() + 1);
    }
    pin_.value().before_change(records_->has_drafted_foreign_text());
    uint32_t record = 0;
    transaction_->change([&] {
      record = records_->write();
      if (indexes != nullptr) {
        indexes->write_draft();
      }
    });
    return record;
  }

  // A field that reads as the new value keeps its bytes, however oddly they are written.
  bool already_holds(ByteView record, size_t column, Value value) {
    try {
      return table_->decoders()[column](record, old_values_.value()) == value;
    } catch (const Error& error) {
      if (error.fault() == Fault::io) {
        throw;
      }
      return false;
    }
  }

  void require_no_uncounted() const {
    if (has_uncounted_) {
      fail(Fault::damaged,
           "records lie beyond the header's count and would be lost; copy the table to a new one "
           "with salvage=yes");
    }
  }

  void require_packable() {
    if (shapes_) {
      fail(Fault::read_only,
           "it belongs to a shapefile, and packing would misalign its records with the shapes");
    }
    require_movable();
  }

  void require_movable() {
    require_no_uncounted();
    if (files().header.has_memo_fields() && !memos_) {
      files().memo.refuse();
    }
    transaction_->require_sole_use();
  }

  TableIndexes indexes_;
  std::shared_ptr<Transaction> transaction_;
  std::shared_ptr<DbfTable> table_;
  std::optional<Workspace> old_values_;
  std::optional<EncodingPin> pin_;
  std::optional<uint64_t> shapes_;
  std::weak_ptr<Numbering> lost_numbering_;
  std::optional<MemoWriter> memos_;
  std::unique_ptr<RecordWriter> records_;
  std::unique_ptr<IndexUpkeep> upkeep_;
  bool has_uncounted_ = false;
  bool has_asked_neighbours_ = false;
};

}  // namespace

std::unique_ptr<Writer> begin_editing(const std::string& path, const Options& options) {
  const OneLookAtFolder one_look;
  return std::make_unique<Editor>(path, options);
}

}  // namespace legacy::dbf
