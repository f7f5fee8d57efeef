#include "decoders/formats/palmdb/writer.h"

#include "decoders/formats/palmdb/db_record.h"

namespace legacy::palmdb {
namespace {

class DbWriter final : public Writer {
 public:
  DbWriter(std::shared_ptr<Edit> edit, std::shared_ptr<Table> table, const Application& application)
      : edit_(std::move(edit)),
        table_(std::move(table)),
        application_(application),
        encoder_(*table_->schema().encoding.encoding),
        values_(encoder_.encoding(), {}) {}

  UnitOfWork& transaction() override { return *edit_; }
  std::shared_ptr<Table> table() override { return table_; }

  uint64_t insert(Values values) override {
    const size_t record = edit_->draft()->records.size();
    write(record, {}, values);
    return record;
  }

  void update(uint64_t record, Values values) override {
    write(static_cast<size_t>(record), entry_of(record), values);
  }

  void erase(uint64_t record) override {
    if (!entry_of(record).is_deleted()) {
      edit_->erase(static_cast<size_t>(record));
    }
  }

  uint64_t pack() override { return edit_->pack(); }

 private:
  RecordEntry entry_of(uint64_t record) const {
    const std::vector<RecordEntry>& records = edit_->draft()->records;
    if (record >= records.size() || records[static_cast<size_t>(record)].size == 0) {
      fail(Fault::usage, "there is no record ", record + 1);
    }
    return records[static_cast<size_t>(record)];
  }

  // A field that reads as the new value keeps its bytes. SQLite passes an omitted column as NULL,
  // so in a new record that is the blank.
  void write(size_t record, RecordEntry entry, Values values) {
    const DbFields& fields = *application_.db_fields();
    const std::string old(ByteView(edit_->draft()->bytes).sub(entry.offset, entry.size).chars());
    DbRecord draft(fields, ByteView(old), encoder_);
    bool differs = old.empty();
    bool is_deleted = entry.is_deleted();
    for (size_t column = 0; column < values.size(); ++column) {
      const std::optional<Value>& value = values[column];
      if (!value || (old.empty() && value->is_null())) {
        continue;
      }
      try {
        if (column == fields.sources.size()) {
          is_deleted = truth_of(*value);
        } else if (old.empty() ||
                   *value != application_.cell(ByteView(old), entry, column, values_)) {
          draft.set(fields.sources[column], *value);
          differs = true;
        }
      } catch (const Error& error) {
        const std::string& name = table_->schema().columns[column].name;
        throw error.in_column(name, concat("column ", name, ": ", describe(*value), ' '));
      }
    }
    if (differs || is_deleted != entry.is_deleted()) {
      edit_->put(record, differs ? draft.bytes() : old, is_deleted);
    }
  }

  static bool truth_of(Value value) {
    if (!is_of_kind(value, ColumnKind::boolean) || value.is_null()) {
      fail(Fault::constraint, "is neither 0 nor 1");
    }
    return value.integer() == 1;
  }

  std::shared_ptr<Edit> edit_;
  std::shared_ptr<Table> table_;
  const Application& application_;
  TextEncoder encoder_;
  ValueBuilder values_;
};

}  // namespace

std::unique_ptr<Writer> db_writer(std::shared_ptr<Edit> edit, std::shared_ptr<Table> table,
                                  const Application& application) {
  return std::make_unique<DbWriter>(std::move(edit), std::move(table), application);
}

}  // namespace legacy::palmdb
