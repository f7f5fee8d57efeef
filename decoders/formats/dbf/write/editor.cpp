#include "decoders/formats/dbf/write/editor.h"

#include "decoders/formats/dbf/read/table.h"
#include "decoders/formats/dbf/write/record_writer.h"
#include "decoders/storage/paths.h"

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
    locks.push_back({1, 0, 1});
  }
  return locks;
}

std::shared_ptr<Transaction> join_transaction(const std::string& path, const Options& options) {
  const std::shared_ptr<SharedFile> shared = OpenFiles::find(options.open_files.get(), path);
  std::vector<std::string> paths = paths_of(path, options);
  std::shared_ptr<Transaction> transaction = shared->transaction();
  if (!transaction) {
    transaction = std::make_shared<Transaction>(shared, paths, xbase_locks(paths.size() > 1));
    shared->set_transaction(transaction);
  } else if (real_path(transaction->paths().back()) != real_path(paths.back())) {
    fail(Fault::busy, "this transaction already writes it with another memo file");
  }
  return transaction;
}

void require_writable(const DbfTable& table) {
  const Files& files = table.files();
  if (files.compressed || files.header.layout == Layout::dbase2) {
    fail(Fault::read_only, table.schema().dialect,
         " files can only be read; legacy_export makes a writable copy");
  }
  if ((files.header.flags & kHasStructuralIndex) != 0 && !table.options().is_on(kDetachIndex)) {
    fail(Fault::read_only,
         "it has a structural index (.cdx or .mdx), which writing would leave stale; "
         "detach_index=yes "
         "writes anyway and detaches the index, which the table's own program must then rebuild");
  }
}

class Editor final : public Writer {
 public:
  Editor(const std::string& path, const Options& options)
      : transaction_(join_transaction(path, options)),
        table_(std::make_shared<DbfTable>(path, options)),
        files_(table_->files()),
        old_values_(table_->encoding(), Options{.given = options.given}, files_.memo) {
    require_writable(*table_);
    if (files_.memo.source && transaction_->paths().size() > 1) {
      memos_.emplace(*transaction_->pending(1), files_.memo.layout);
    }
    std::vector<std::string> names;
    for (const Column& column : table_->schema().columns) {
      names.push_back(column.name);
    }
    records_ =
        std::make_unique<RecordWriter>(files_.header, std::move(names), table_->encoding(),
                                       *transaction_->pending(0), memos_ ? &*memos_ : nullptr);
    has_uncounted_ = extent_of(files_, false).has_uncounted();
  }

  Transaction& transaction() override { return *transaction_; }
  std::shared_ptr<Table> table() override { return table_; }

  uint64_t insert(Values values) override {
    require_no_uncounted();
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
    uint64_t dropped = 0;
    transaction_->change([&] { dropped = compact(); });
    return dropped;
  }

 private:
  ByteView draft_from(uint64_t record) {
    if (record >= records_->count()) {
      fail(Fault::usage, "there is no record ", record + 1);
    }
    return records_->draft_from(static_cast<uint32_t>(record));
  }

  uint32_t write_draft() {
    uint32_t record = 0;
    transaction_->change([&] { record = records_->write(); });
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
    if (find_companion(files_.path, "shp") || find_companion(files_.path, "shx")) {
      fail(Fault::read_only,
           "it belongs to a shapefile, and packing would misalign its records with the shapes");
    }
    require_no_uncounted();
    if (files_.header.has_memo_fields()) {
      if (!memos_) {
        fail(Fault::damaged, files_.memo.problem);
      }
      memos_->require_appendable();
      if (std::any_of(files_.header.fields.begin(), files_.header.fields.end(),
                      [](const Field& field) { return field.form == Form::bytes; })) {
        fail(Fault::unsupported,
             "a field of unknown type may point into the memo file, so it cannot be packed");
      }
    }
    transaction_->require_sole_use();
  }

  // Reads the files on disk, and writes what is kept over the start of the pending ones.
  uint64_t compact() {
    const RecordArea& area = files_.header.records;
    PendingFile& data = *transaction_->pending(0);
    Reader old_data(*file_source(files_.path, false));
    MemoFile old_memo_file = files_.memo;
    old_memo_file.source = memos_ ? file_source(files_.memo.path, false) : nullptr;
    MemoReader old_memos(old_memo_file);

    uint32_t kept = 0;
    uint64_t next_block = memos_ ? memos_->first_block() : 0;
    std::string bytes;
    for (uint32_t number = 0; number < files_.header.count; ++number) {
      const ByteView record = area.record(old_data, number);
      if (record.u8(area.lead) == kDeletedFlag) {
        continue;
      }
      bytes = record.chars();
      for (const Field& field : files_.header.fields) {
        if (!field.is_memo() || !memos_) {
          continue;
        }
        if (field.null_bit.is_set(record)) {
          FieldEncoder::store_null(field, bytes);
        } else if (const auto memo = naming(concat("record ", number + 1), [&] {
                     return old_memos.read_memo(field.in(record));
                   })) {
          FieldEncoder::store_pointer(field, memos_->write_at(next_block, *memo, field.width),
                                      bytes);
        }
      }
      if (kept != number || bytes != record.chars()) {
        data.write(area.offset_of(kept), std::string_view(bytes).substr(area.lead));
      }
      ++kept;
    }
    records_->end_records_at(kept);
    records_->stamp_header();
    data.shorten(area.offset_of(kept) + 1);
    if (memos_) {
      memos_->end_at(next_block);
    }
    return files_.header.count - kept;
  }

  std::shared_ptr<Transaction> transaction_;
  std::shared_ptr<DbfTable> table_;
  const Files& files_;
  Workspace old_values_;
  std::optional<MemoWriter> memos_;
  std::unique_ptr<RecordWriter> records_;
  bool has_uncounted_ = false;
};

}  // namespace

std::unique_ptr<Writer> begin_editing(const std::string& path, const Options& options) {
  return std::make_unique<Editor>(path, options);
}

}  // namespace legacy::dbf
