#include "decoders/formats/palmdb/format.h"

#include "decoders/formats/palmdb/application.h"
#include "decoders/formats/palmdb/new_db.h"
#include "decoders/formats/palmdb/writer.h"
#include "decoders/parts/file_cursor.h"
#include "decoders/parts/record_area.h"
#include "decoders/tree/location.h"
#include "decoders/tree/watch.h"

namespace legacy::palmdb {
namespace {

constexpr Remedy kWholeRecords = by_salvage("; salvage=yes reads the records that are whole");

struct KnownApplication {
  std::string_view type;
  std::string_view creator;
  std::string_view name;
  std::unique_ptr<Application> (*open)(const OpenedFile&);  // null: its layout is not known
};

constexpr KnownApplication kApplications[] = {
    {"DB00", "DBOS", "DB", open_pilot_db},
    {"JbDb", "JBas", "JFile 3", open_jfile3},
    {"JfDb", "JFil", "JFile 4", open_later_jfile},
    {"JfD5", "JFi5", "JFile 5", open_later_jfile},
    {"Mdb1", "Mdb1", "MobileDB", open_mobile_db},
    {"DATA", "LSdb", "List", open_list},
    {"DATA", "addr", "Address", open_address_book},
    {"DATA", "PAdd", "Contacts", open_contacts},
    {"DATA", "date", "Date Book", open_date_book},
    {"DATA", "PDat", "Calendar", open_calendar},
    {"DATA", "todo", "To Do", open_to_do_list},
    {"DATA", "memo", "Memo", open_memo_pad},
    {"DATA", "PMem", "Memos", open_memo_pad},
    {"DATA", "pn32", "Memo32", open_memo_pad},
    {"DATA", "mail", "Mail", open_mail},
    {"DATA", "exps", "Expense", open_expenses},
    {"DATA", "PTod", "Tasks, whose entries a device also gives as ToDoDB", nullptr},
    {"DB99", "DBOS", "DB's first format, DB99", nullptr},
    {"DATA", "HanD", "HanDBase", nullptr},
    {"PmDB", "PmDB", "HanDBase", nullptr},
};

const KnownApplication& application_of(const Signature& signature) {
  const auto* known = std::find_if(
      std::begin(kApplications), std::end(kApplications), [&](const KnownApplication& each) {
        return each.type == signature.type && each.creator == signature.creator;
      });
  const bool is_known = known != std::end(kApplications);
  if (signature.holds_resources || !is_known || known->open == nullptr) {
    fail(Fault::unsupported, "it is a Palm ",
         signature.holds_resources ? "resource file" : "database", " of ",
         is_known ? known->name : "another application", " (type '", signature.type, "', creator '",
         signature.creator,
         "'), which is not supported; palmdb reads DB, JFile, MobileDB, List and the built-in "
         "organizer");
  }
  return *known;
}

class PalmTable final : public Table {
 public:
  // It reads the draft of the connection's transaction, if there is one.
  PalmTable(std::string path, Options options)
      : path_(std::move(path)), options_(std::move(options)), draft_(present_draft()) {
    watch_.add(path_);
    file_ = draft_ ? stream_source(draft_) : file_source(path_, options_.access().for_jumps());
    Reader reader(*file_);
    const Signature signature = read_signature(reader);
    const KnownApplication& known = application_of(signature);
    if (options_.value(kView) && known.open != open_pilot_db) {
      fail(Fault::usage, known.name, " files have no list views; leave out view=");
    }
    Container container(reader);
    schema_.dialect = known.name;
    schema_.modified = container.modified;
    schema_.encoding = option_or_default(options_.encoding, "palm");
    if (options_.encoding == nullptr && is_japanese_address_book(signature, container)) {
      schema_.encoding = {Encoding::named("shift_jis"), EncodingSource::header};
    }
    application_ = known.open({container, reader, *schema_.encoding.encoding, options_});
    stored_records_ = std::move(container.records);
    schema_.columns = application_->columns();
    schema_.columns.push_back(deleted_column());
    settle_names(schema_.columns);
    if (!options_.salvage) {
      report_broken_records("", [](const Problem& problem) {
        fail(Fault::damaged, "record ", problem.record.value_or(0) + 1, ": ", problem.message,
             kWholeRecords);
      });
    }
  }

  uint64_t record_count() override { return records().size(); }
  uint64_t data_record_count() override {
    return static_cast<uint64_t>(
        std::count_if(records().begin(), records().end(),
                      [this](const RecordEntry& entry) { return holds_row(entry); }));
  }
  std::unique_ptr<Cursor> cursor() override { return std::make_unique<PalmCursor>(*this); }
  bool is_current() override {
    return draft_ == present_draft() && (draft_ || watch_.is_unchanged());
  }
  uint64_t revision() override { return draft_ ? draft_->revision : 0; }
  const Application& application() const { return *application_; }
  std::vector<std::string> remarks() override {
    const auto whole = std::count_if(records().begin(), records().end(),
                                     [](const RecordEntry& entry) { return entry.whole; });
    return Extent{records().size(), static_cast<uint64_t>(whole)}.remarks(true);
  }
  void describe(Structure& structure, StructureInquiry& /*inquiry*/) override {
    application_->describe(structure, *schema_.encoding.encoding);
  }
  void check(const Report& report) override { report_broken_records(kWholeRecords.words, report); }

 private:
  class PalmCursor final : public FastFileCursor {
   public:
    explicit PalmCursor(const PalmTable& table)
        : FastFileCursor(table.path_, *table.file_),
          table_(table),
          with_deleted_(table.options_.is_on(kDeleted)),
          values_(*table.schema_.encoding.encoding, table.options_) {}

    Range batch_around(uint64_t record) override { return scattered_batch_around(record); }

    size_t load(Range records, Row* rows) override {
      size_t count = 0;
      for (uint64_t record = records.first;
           record < std::min<uint64_t>(records.end, table_.records().size()); ++record) {
        const RecordEntry& entry = table_.records()[static_cast<size_t>(record)];
        if (table_.holds_row(entry) && (with_deleted_ || !entry.is_deleted())) {
          rows[count++] = {reader_.at(entry.offset, entry.size), record};
        }
      }
      return count;
    }

    Value cell(const Row& row, size_t column) override {
      // A rollback may have taken it away.
      const RecordEntry entry = row.record < table_.records().size()
                                    ? table_.records()[static_cast<size_t>(row.record)]
                                    : RecordEntry();
      return is_stored(column) ? table_.application_->cell(row.bytes, entry, column, values_)
                               : Value::of_integer(entry.is_deleted() ? 1 : 0);
    }

    Storage storage(size_t column) override {
      Storage storage;
      if (is_stored(column) && table_.schema_.columns[column].type == ColumnType::text) {
        storage.form = Storage::Form::distant_text;
        storage.encoding = table_.schema_.encoding.encoding;
      }
      return storage;
    }

    std::optional<ByteView> stored_text(const Row& row, size_t column) override {
      return table_.application_->stored_text(row.bytes, column);
    }

   private:
    bool is_stored(size_t column) const { return column < table_.application_->columns().size(); }

    const PalmTable& table_;
    bool with_deleted_;
    ValueBuilder values_;
  };

  std::shared_ptr<Draft> present_draft() const {
    const std::shared_ptr<Edit> edit = Edit::find(path_, options_);
    return edit ? edit->draft() : nullptr;
  }
  const std::vector<RecordEntry>& records() const {
    return draft_ ? draft_->records : stored_records_;
  }

  bool holds_row(const RecordEntry& entry) const {
    return entry.size > 0 && application_->is_row(entry);
  }

  void report_broken_records(std::string_view advice, const Report& report) const {
    for (size_t record = 0; record < records().size(); ++record) {
      if (!records()[record].whole) {
        report({Severity::error,
                concat("it starts at offset ", records()[record].offset,
                       " but is cut short or out of order", advice),
                record,
                {}});
      }
    }
  }

  std::string path_;
  Options options_;
  std::shared_ptr<Draft> draft_;
  Watch watch_;
  SourcePtr file_;
  std::vector<RecordEntry> stored_records_;
  std::unique_ptr<Application> application_;
};

std::unique_ptr<Writer> begin_editing(const std::string& path, const Options& options) {
  Reader file(file_stream(path));
  if (const KnownApplication& known = application_of(read_signature(file));
      known.open != open_pilot_db) {
    fail(Fault::read_only, known.name,
         " files can only be read; of Palm's databases, only DB's are written");
  }
  const std::shared_ptr<Edit> edit = Edit::join(path, options);
  const auto table = std::make_shared<PalmTable>(path, options);
  if (table->application().db_fields() == nullptr) {
    fail(Fault::io, "the file was replaced by another application's");
  }
  return db_writer(edit, table, table->application());
}

constexpr const Option* kOptions[] = {&kDeleted, &kView, &kMode, &kColumns};

}  // namespace

constexpr Format kFormat = {
    .name = "palmdb",
    .description = "a Palm OS database",
    .options = kOptions,
    .recognises = looks_like_palm_database,
    .open = open_as<PalmTable>,
    .begin_writing = begin_editing,
    .create = create_db,
    .ending = "pdb",
    .resembles = starts_like_palm_database,
};

}  // namespace legacy::palmdb
