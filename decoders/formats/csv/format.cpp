#include "decoders/formats/csv/format.h"

#include "decoders/base/ascii.h"
#include "decoders/contract/alteration.h"
#include "decoders/formats/csv/column_reading.h"
#include "decoders/formats/csv/layout.h"
#include "decoders/parts/file_cursor.h"
#include "decoders/text/guess.h"
#include "decoders/text/utf8.h"
#include "decoders/tree/location.h"
#include "decoders/tree/watch.h"

namespace legacy::csv {
namespace {

constexpr Option kDelimiter{"delimiter", Option::Kind::text};
constexpr Option kHeader{"header"};
constexpr Option kFirstLine{"first_line", Option::Kind::count};
constexpr Option kAsText{"as_text", Option::Kind::text};

std::optional<char> given_delimiter(const Options& options) {
  const std::optional<std::string> given = options.value(kDelimiter);
  if (given == "tab" || given == "\\t") {
    return '\t';
  }
  if (given && (given->size() != 1 || !is_ascii(*given) || is_one_of((*given)[0], "\"\r\n"))) {
    fail(Fault::option, "delimiter= must be one character, or tab");
  }
  return given ? std::optional((*given)[0]) : std::nullopt;
}

// Finds the encoding from every field.
class TextSurvey {
 public:
  void see(std::string_view field, size_t column) {
    if (!is_ascii(field)) {
      is_utf8_ = is_utf8_ && is_valid_utf8(field);
      guess_.add(ByteView(field), column);
    }
  }

  EncodingChoice choose(const Layout& layout, const Options& options) const {
    static const Encoding kUtf16("utf-16", 1200, "", Encoding::Kind::utf8);
    if (layout.units != Units::bytes || layout.has_byte_order_mark) {
      return {layout.units != Units::bytes ? &kUtf16 : Encoding::named("utf-8"),
              EncodingSource::header};
    }
    return is_utf8_ || options.encoding != nullptr ? option_or_default(options.encoding, "utf-8")
                                                   : guess_.result();
  }

 private:
  bool is_utf8_ = true;
  EncodingGuess guess_;
};

// Nothing declares the types or the number of rows, so opening reads the whole file.
class CsvTable final : public Table {
 public:
  CsvTable(std::string path, Options options)
      : path_(std::move(path)), options_(std::move(options)) {
    watch_.add(path_);
    file_ = file_source(path_, options_.access());
    Reader reader(*file_);
    const std::optional<std::string> first_line = options_.value(kFirstLine);
    layout_ =
        find_layout(reader, given_delimiter(options_),
                    first_line ? std::optional<uint64_t>(std::stoul(*first_line)) : std::nullopt);
    readings_.resize(layout_.first_row.size(), ColumnReading(options_));
    survey(reader);
    reader.verify();
    settle_columns();
    schema_.dialect = layout_.delimiter == '\t' ? "TSV" : "CSV";
  }

  uint64_t record_count() override { return rows_; }
  std::unique_ptr<Cursor> cursor() override { return std::make_unique<CsvCursor>(*this); }
  bool is_current() override { return watch_.is_unchanged(); }
  Reach reach() override { return {500, 30'000}; }
  std::vector<std::string> remarks() override { return remarks_; }
  // What does not parse does not open.
  void check(const Report& /*report*/) override {}

 private:
  class CsvCursor final : public FileCursor {
   public:
    explicit CsvCursor(const CsvTable& table)
        : FileCursor(table.path_, *table.file_),
          table_(table),
          values_(*table.schema_.encoding.encoding, table.options_) {}

    size_t load(Range records, Row* rows) override {
      if (const auto batch = static_cast<size_t>(records.first / kBatchRecords);
          !records.empty() && batch != batch_) {
        batch_.reset();
        RecordReader reader = table_.reader_from(reader_, table_.batches_.at(batch));
        for (uint64_t row = uint64_t{batch} * kBatchRecords; Record & record : records_) {
          if (row++ < table_.rows_ && !reader.next_filled(record)) {
            fail(Fault::io, "the file changed while it was being read; run the statement again");
          }
        }
        batch_ = batch;
      }
      for (uint64_t record = records.first; record < records.end; ++record) {
        rows[record - records.first] = {{}, record};
      }
      return static_cast<size_t>(records.size());
    }

    Value cell(const Row& row, size_t column) override {
      const Record& record = records_[row.record % kBatchRecords];
      std::string_view field = record.field(column);
      field.remove_prefix(table_.layout_.has_space_after_delimiter && column > 0 &&
                                  !record.is_quoted(column) && field.starts_with(' ')
                              ? 1
                              : 0);
      return table_.readings_[column].value_of(field, record.is_quoted(column), values_);
    }

   private:
    const CsvTable& table_;
    ValueBuilder values_;
    std::optional<size_t> batch_;
    std::array<Record, kBatchRecords> records_;
  };

  bool has_header() const { return options_.is_on(kHeader, true); }
  RecordReader reader_from(Reader& file, Position start) const {
    return {file, layout_.units, layout_.delimiter, start};
  }

  // The header alone may end in a delimiter, or all rows but the header.
  void survey(Reader& file) {
    const Record& first = layout_.first_row;
    TextSurvey text;
    for (size_t column = 0; column < first.size(); ++column) {
      text.see(first.field(column), column);
    }
    RecordReader reader = reader_from(file, has_header() ? layout_.second_row : first.start);
    size_t fields = first.size();
    uint64_t model_line = first.start.line;
    for (Record row; reader.next_filled(row); ++rows_) {
      if (rows_ == 0 && row.size() >= first.extent() && row.size() <= first.size() + 1 &&
          row.extent() <= first.size() && row.size() != fields) {
        std::tie(fields, model_line) = std::pair(row.size(), row.start.line);
      }
      if (row.size() != fields || row.extent() > first.size()) {
        const bool is_like_model = row.size() == fields;
        fail(Fault::damaged, "line ", row.start.line, " has ", row.size(),
             row.size() == 1 ? " field" : " fields", ", but line ",
             is_like_model ? first.start.line : model_line, " has ",
             is_like_model ? first.size() : fields);
      }
      if (rows_ % kBatchRecords == 0) {
        batches_.push_back(row.start);
      }
      for (size_t column = 0; column < readings_.size(); ++column) {
        readings_[column].see(row.field(column), row.start.line);
        text.see(row.field(column), column);
      }
    }
    schema_.encoding = text.choose(layout_, options_);
    while (readings_.size() > first.extent() && readings_.back().is_empty()) {
      readings_.pop_back();
    }
  }

  void settle_columns() {
    const Record& first = layout_.first_row;
    const Encoding& encoding = *schema_.encoding.encoding;
    for (const uint64_t line : layout_.title_lines) {
      remarks_.push_back(
          concat("line ", line,
                 " is taken for a title, and left out; first_line= says where the table starts"));
    }
    if (layout_.passed_over_delimiter != kNoDelimiter) {
      remarks_.push_back(concat(
          "it has one column, since the delimiter was given; its lines hold '",
          layout_.passed_over_delimiter, "' instead, which delimiter= can name for reading alone"));
    }
    name_columns();
    bool has_value_for_name = false;
    for (size_t place = 0; Column & column : schema_.columns) {
      column = readings_[place++].settle(column.name, readings_, encoding, remarks_);
      has_value_for_name =
          has_value_for_name || (column.kind != ColumnKind::text && looks_like_value(column.name));
    }
    if (has_value_for_name) {
      remarks_.push_back(
          concat("line ", first.start.line,
                 " is taken for the header, but looks like a row; header=no reads it as one"));
    }
  }

  void name_columns() {
    std::vector<std::string> names;
    for (size_t place = 0; place < readings_.size(); ++place) {
      const std::string_view name = has_header() ? trimmed(layout_.first_row.field(place)) : "";
      schema_.columns.push_back({names.emplace_back(
          to_utf8(ByteView(name).head(kMaxNameBytes), *schema_.encoding.encoding))});
    }
    settle_names(schema_.columns);
    for (size_t place = 0; std::string & name : names) {
      const std::string written = std::exchange(name, schema_.columns[place++].name);
      if (!written.empty() && written != name) {
        remarks_.push_back(
            concat("the name ", written, " is repeated, so column ", place, " is ", name));
      }
    }
    if (const std::optional<std::string> listed = options_.value(kAsText)) {
      for (std::string_view item : listed == "*"
                                       ? std::vector<std::string_view>(names.begin(), names.end())
                                       : split_list(*listed)) {
        readings_[place_of_column(names, listed != "*" && item.starts_with('"')
                                             ? take_name(item)
                                             : std::string(item))]
            .keep_as_text();
      }
    }
  }

  std::string path_;
  Options options_;
  Watch watch_;
  SourcePtr file_;
  Layout layout_;
  std::vector<ColumnReading> readings_;
  std::vector<Position> batches_;  // where each starts
  uint64_t rows_ = 0;
  std::vector<std::string> remarks_;
};

constexpr const Option* kCsvOptions[] = {&kNumbers, &kDelimiter, &kDecimal, &kDateOrder,
                                         &kHeader,  &kFirstLine, &kAsText};

}  // namespace

constexpr Format kFormat = {
    .name = "legacy_csv",
    .description = "a CSV file",
    .extensions = "csv tsv",
    .options = kCsvOptions,
    .open = open_as<CsvTable>,
};

}  // namespace legacy::csv
