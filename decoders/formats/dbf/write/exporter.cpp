#include "decoders/formats/dbf/write/exporter.h"

#include "decoders/base/interrupt.h"
#include "decoders/base/packed_values.h"
#include "decoders/formats/dbf/write/field_choice.h"
#include "decoders/formats/dbf/write/new_table.h"
#include "decoders/system/paths.h"

namespace legacy::dbf {
namespace {

// The rows wait in a spool, each after its length, until all are known, so whatever produces them
// runs only once.
class DbfExporter final : public Exporter {
 public:
  DbfExporter(std::string path, Options options, std::vector<Column> columns)
      : path_(std::move(path)),
        options_(std::move(options)),
        dialect_(dialect_to_write(options_)),
        encoder_(encoding_to_write(options_)),
        columns_(std::move(columns)),
        choices_(columns_.begin(), columns_.end()),
        spool_(std::make_shared<PendingFile>(nullptr, folder_of(path_))) {
    require_absent(path_);
    if (const auto listed = options_.value(kColumns)) {
      fields_ = parse_columns(*listed, dialect_);
      if (fields_.size() != columns_.size()) {
        fail(Fault::usage, "columns= must list one column for each of the query's ",
             columns_.size());
      }
    }
  }

  void add(std::span<const Value> row) override {
    buffer_.assign(8, '\0');
    for (size_t column = 0; column < row.size(); ++column) {
      choices_[column].note(row[column], encoder_);
      pack_value(row[column], buffer_);
    }
    overwrite(buffer_, 0, le_bytes(uint64_t{buffer_.size() - 8}));
    spool_->write(spool_->size(), buffer_);
    ++rows_;
  }

  uint64_t finish() override {
    if (fields_.empty()) {
      for (std::string& name : field_names_for(columns_, dialect_, encoder_)) {
        fields_.push_back(choices_[fields_.size()].choose(dialect_));
        fields_.back().name = std::move(name);
      }
    }
    NewTable table(path_, dialect_, fields_, options_);
    Reader spool(spool_);
    std::vector<std::optional<Value>> values(columns_.size());
    for (uint64_t row = 0, offset = 0; row < rows_; ++row) {
      may_stop();
      const auto length = spool.at(offset, 8).le<uint64_t>(0);
      ByteView packed = spool.at(offset + 8, length);
      offset += 8 + length;
      std::generate(values.begin(), values.end(), [&] { return unpack_value(packed); });
      try {
        table.append(values);
      } catch (const Error& error) {
        throw error.within(concat("row ", row + 1));
      }
    }
    table.publish();
    return rows_;
  }

 private:
  std::string path_;
  Options options_;
  const Dialect& dialect_;
  TextEncoder encoder_;
  std::vector<Column> columns_;
  std::vector<FieldChoice> choices_;
  std::vector<FieldSpec> fields_;
  std::shared_ptr<PendingFile> spool_;
  std::string buffer_;
  uint64_t rows_ = 0;
};

}  // namespace

std::unique_ptr<Exporter> begin_export(const std::string& path, const Options& options,
                                       const std::vector<Column>& columns) {
  return std::make_unique<DbfExporter>(path, options, columns);
}

}  // namespace legacy::dbf
