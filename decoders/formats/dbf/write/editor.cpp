#include "decoders/formats/dbf/write/editor.h"

#include <utility>

#include "decoders/base/ascii.h"
#include "decoders/formats/dbf/index/upkeep.h"
#include "decoders/formats/dbf/read/container.h"
#include "decoders/formats/dbf/read/shapes.h"
#include "decoders/formats/dbf/write/encoding_pin.h"
#include "decoders/formats/dbf/write/pack.h"
#include "decoders/formats/dbf/write/record_writer.h"
#include "decoders/system/file.h"
#include "decoders/system/paths.h"
#include "decoders/text/utf8.h"
#include "decoders/tree/location.h"

namespace legacy::dbf {
namespace {

// The header, record and file locks of Clipper, FoxPro and dBASE IV all lie in the first range,
// and those of 64-bit Harbour in the second. Byte 0 of the memo file is its lock.
std::vector<Transaction::LockRange> xbase_locks(bool has_memo) {
  constexpr uint64_t kLowest = 1'000'000'000;
  constexpr uint64_t kFourGigabytes = uint64_t{1} << 32;
  std::vector<Transaction::LockRange> locks = {{0, kLowest, kFourGigabytes - kLowest},
                                               {0, 0x7F00000000000000, kFourGigabytes}};
  if (has_memo && !File::kLocksBlockReading) {
    locks.push_back({1, 0, 1, true});
  }
  return locks;
}

// What a transaction opens and locks.
struct Holdings {
  Holdings(const std::string& path, const Options& options, std::span<const FoundIndex> indexes)
      : files(data_files_of(path, options)), locks(xbase_locks(files.size() > 1)) {
    for (const FoundIndex& index : indexes) {
      if (index.kind) {
        add(index.path, *index.kind);
      }
    }
  }

  // The journal tells index files apart by their names alone.
  void add(const std::string& index, IndexKind kind) {
    for (const TableFile& other : files) {
      if (case_folded(file_name_of(other.path)) == case_folded(file_name_of(index))) {
        refuse_index(concat("the index ", index), "another of the table's files has its name");
      }
    }
    for (const Transaction::LockRange& lock : index_locks(kind, files.size())) {
      locks.push_back(lock);
    }
    files.push_back({TableFile::Role::index, index});
  }

  std::vector<TableFile> files;
  std::vector<Transaction::LockRange> locks;
};

std::shared_ptr<Transaction> join_transaction(const std::string& path, const Options& options,
                                              std::span<const FoundIndex> indexes) {
  const std::shared_ptr<SharedFile> shared = OpenFiles::find(options.open_files.get(), path);
  std::shared_ptr<Transaction> transaction = shared->transaction();
  const bool detaches = options.is_on(kDetachIndex);
  // An unfinished commit is undone in its indexes too, before they are set aside.
  if (detaches && !transaction && stamp_of(shared->journal_path())) {
    const Holdings all(path, options, indexes);
    Transaction(shared, all.files, all.locks).rollback();
  }
  const auto [files, locks] = Holdings(path, options, indexes.first(detaches ? 0 : indexes.size()));
  const auto is_same = [](const TableFile& a, const TableFile& b) {
    return real_path(a.path) == real_path(b.path);
  };
  if (!transaction) {
    transaction = std::make_shared<Transaction>(shared, files, locks);
    shared->set_transaction(transaction);
  } else if (!std::equal(files.begin(), files.end(), transaction->files().begin(),
                         transaction->files().end(), is_same)) {
    fail(Fault::busy, "this transaction already writes it with another memo file or other indexes");
  }
  return transaction;
}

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
      : indexes_(find_indexes(path, options)),
        transaction_(join_transaction(path, options, indexes_)),
        table_(std::make_shared<DbfTable>(path, options, long_column_names)),
        files_(table_->files()),
        old_values_(table_->encoding(), Options{.given = options.given}, files_.memo),
        pin_(*table_, transaction_->folder_changes()),
        shapes_(shapes_beside(path)),
        lost_numbering_(files_.shared->lost_numbering()) {
    require_writable(*table_);
    const Style style = dialect_to_write(options).style;
    if (files_.memo.source && transaction_->files().size() > 1 &&
        transaction_->files()[1].role == TableFile::Role::memo) {
      memos_.emplace(*transaction_->pending(1), files_.memo.layout, style);
    }
    std::vector<std::string> names;
    for (const Column& column : table_->schema().columns) {
      names.push_back(column.name);
    }
    records_ =
        std::make_unique<RecordWriter>(files_.header, std::move(names), table_->encoding(), style,
                                       *transaction_->pending(0), memos_ ? &*memos_ : nullptr);
    if (options.is_on(kDetachIndex)) {
      detach_indexes();
    } else {
      require_keepable(*table_, indexes_);
      strays_ = find_stray_indexes(path, options);
    }
    has_uncounted_ = extent_of(files_, false).has_uncounted();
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
    records_->draft_new(values);
    return write_draft();
  }

  void update(uint64_t record, Values values) override {
    const ByteView old = draft_from(record);
    old_values_.memos.forget();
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
    records_->set(files_.header.fields.size(), Value::of_integer(1));
    if (records_->draft_differs()) {
      write_draft();
    }
  }

  uint64_t pack() override {
    require_packable();
    IndexUpkeep* const indexes = upkeep();
    pin_.before_pack();
    uint64_t dropped = 0;
    transaction_->change([&] {
      dropped =
          pack_table(files_, *transaction_->pending(0), *records_, memos_ ? &*memos_ : nullptr);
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
    if (!indexes_.empty()) {
      IndexUpkeep indexes(*table_, *transaction_, indexes_, {}, IndexUpkeep::Purpose::mend);
      transaction_->change([&] { tags = indexes.rebuild(); });
    }
    return tags;
  }

 private:
  void detach_indexes() {
    for (const FoundIndex& index : std::exchange(indexes_, {})) {
      transaction_->folder_changes().set_aside(index.path);
    }
    if ((files_.header.flags & kHasStructuralIndex) != 0) {
      records_->drop_index_mark();
    }
  }

  // Null if there are no indexes. They are verified only once something is to be written.
  IndexUpkeep* upkeep() {
    if (!upkeep_ && !(indexes_.empty() && strays_.empty())) {
      upkeep_ = std::make_unique<IndexUpkeep>(*table_, *transaction_, indexes_, strays_,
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
    pin_.before_change(records_->has_drafted_foreign_text());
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
      return table_->decoders()[column](record, old_values_) == value;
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
    require_no_uncounted();
    if (files_.header.has_memo_fields() && !memos_) {
      files_.memo.refuse();
    }
    transaction_->require_sole_use();
  }

  std::vector<FoundIndex> indexes_;
  std::vector<FoundIndex> strays_;
  std::shared_ptr<Transaction> transaction_;
  std::shared_ptr<DbfTable> table_;
  const Files& files_;
  Workspace old_values_;
  EncodingPin pin_;
  std::optional<uint64_t> shapes_;
  std::weak_ptr<Numbering> lost_numbering_;
  std::optional<MemoWriter> memos_;
  std::unique_ptr<RecordWriter> records_;
  std::unique_ptr<IndexUpkeep> upkeep_;
  bool has_uncounted_ = false;
};

}  // namespace

std::unique_ptr<Writer> begin_editing(const std::string& path, const Options& options) {
  return std::make_unique<Editor>(path, options);
}

}  // namespace legacy::dbf
