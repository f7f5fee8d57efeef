#include "decoders/formats/dbf/write/exporter.h"

#include "decoders/base/ascii.h"
#include "decoders/base/interrupt.h"
#include "decoders/base/packed_values.h"
#include "decoders/formats/dbf/write/field_choice.h"
#include "decoders/formats/dbf/write/new_table.h"
#include "decoders/system/paths.h"

namespace legacy::dbf {
namespace {

// Old programs know no UTF-8, so it comes last.
constexpr int kPagesToTry[] = {1252, 1250, 1251, 1253, 1254, 1257, 1255, 1256, 874, 65001};

// The rows wait in a spool, each after its length, until all are known, so whatever produces them
// runs only once.
class DbfExporter final : public Exporter {
 public:
  DbfExporter(std::string path, Options options, std::vector<Column> columns)
      : path_(std::move(path)),
        options_(std::move(options)),
        columns_(std::move(columns)),
        spool_(std::make_shared<PendingFile>(nullptr, folder_of(path_))) {
    const Dialect& dialect = dialect_to_write(options_);
    require_absent(path_);
    if (const auto listed = options_.value(kColumns)) {
      fields_ = parse_columns(*listed, dialect);
      if (fields_.size() != columns_.size()) {
        fail(Fault::usage, "columns= must list one column for each of the query's ",
             columns_.size());
      }
    }
  }

  void add(std::span<const Value> row) override {
    buffer_.assign(8, '\0');
    for (const Value value : row) {
      pack_value(value, buffer_);
      has_blobs_ = has_blobs_ || value.kind() == Value::Kind::blob;
    }
    overwrite(buffer_, 0, le_bytes(uint64_t{buffer_.size() - 8}));
    spool_->write(spool_->size(), buffer_);
    ++rows_;
  }

  uint64_t finish() override {
    if (options_.is_on(kAdapt)) {
      adapt();
    }
    const Dialect& dialect = dialect_to_write(options_);
    NewTable table(path_, dialect, fields_.empty() ? choose_fields(dialect) : fields_, options_);
    all_spooled([&](Writer::Values values, uint64_t number) {
      try {
        table.append(values);
      } catch (const Error& error) {
        throw error.within(concat("row ", number));
      }
      return true;
    });
    table.publish();
    return rows_;
  }

 private:
  // Whether `test(values, number)` is true for every row. It stops at the first that fails.
  template <class Test>
  bool all_spooled(Test test) {
    Reader spool(spool_);
    std::vector<std::optional<Value>> values(columns_.size());
    for (uint64_t row = 0, offset = 0; row < rows_; ++row) {
      may_stop();
      const auto length = spool.at(offset, 8).le<uint64_t>(0);
      ByteView packed = spool.at(offset + 8, length);
      offset += 8 + length;
      std::generate(values.begin(), values.end(), [&] { return unpack_value(packed); });
      if (!test(values, row + 1)) {
        return false;
      }
    }
    return true;
  }

  bool holds_all_text(const Encoding& encoding) {
    TextEncoder encoder(encoding);
    const auto holds = [&](std::string_view text) {
      return is_ascii(text) || encoder.encode(text, buffer_);
    };
    const auto holds_name = [&](const auto& column) { return holds(column.name); };
    return (fields_.empty() ? std::all_of(columns_.begin(), columns_.end(), holds_name)
                            : std::all_of(fields_.begin(), fields_.end(), holds_name)) &&
           all_spooled([&](Writer::Values values, uint64_t /*number*/) {
             return std::all_of(values.begin(), values.end(),
                                [&](const std::optional<Value>& value) {
                                  return !value || !value->is_text() || holds(value->bytes());
                                });
           });
  }

  void adapt() {
    for (const int page : kPagesToTry) {
      if (options_.encoding == nullptr && holds_all_text(*Encoding::numbered(page))) {
        options_.encoding = Encoding::numbered(page);
      }
    }
    if (has_blobs_ && fields_.empty() && !options_.value(kDialect)) {
      options_.set(kDialect, "foxpro");
    }
    // Another format's decimals, if they come as digits, would count as text.
    for (Column& column : columns_) {
      if (column.kind == ColumnKind::decimal && !column.is_in_digits) {
        column.width = 0;
        column.is_in_digits = true;
      }
    }
  }

  std::vector<FieldSpec> choose_fields(const Dialect& dialect) {
    TextEncoder encoder(encoding_to_write(options_));
    std::vector<FieldChoice> choices(columns_.begin(), columns_.end());
    all_spooled([&](Writer::Values values, uint64_t /*number*/) {
      for (size_t column = 0; column < values.size(); ++column) {
        choices[column].note(values[column].value_or(Value()), encoder);
      }
      return true;
    });
    std::vector<FieldSpec> fields;
    for (std::string& name : field_names_for(columns_, dialect, encoder, options_.is_on(kAdapt))) {
      fields.push_back(choices[fields.size()].choose(dialect));
      fields.back().name = std::move(name);
    }
    return fields;
  }

  std::string path_;
  Options options_;
  std::vector<Column> columns_;
  std::vector<FieldSpec> fields_;  // if the user has listed them
  std::shared_ptr<PendingFile> spool_;
  std::string buffer_;
  uint64_t rows_ = 0;
  bool has_blobs_ = false;
};

}  // namespace

std::unique_ptr<Exporter> begin_export(const std::string& path, const Options& options,
                                       const std::vector<Column>& columns) {
  return std::make_unique<DbfExporter>(path, options, columns);
}

}  // namespace legacy::dbf
