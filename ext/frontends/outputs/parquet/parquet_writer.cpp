#include "ext/frontends/outputs/parquet/parquet_writer.h"

#include "ext/frontends/outputs/parquet/row_group.h"
#include "ext/frontends/rows/surveys.h"
#include "ext/frontends/support/errors.h"
#include "ext/frontends/support/text.h"

namespace frontend {
namespace parquet {
namespace {

class File {
 public:
  File(Output& out, const Heading& heading, const std::vector<legacy::StrictType>& types)
      : out_(out) {
    DistinctNames names(std::string::npos);
    for (const Field& field : heading.fields) {
      columns_.emplace_back(names.claim(field.name), types[columns_.size()]);
    }
    out_.cut_to(0);
    out_.pending += "PAR1";
    group_.emplace(columns_);
  }

  // Both are false if a type does not hold some value. The file is then of no use.
  bool add(std::span<const Cell> row) {
    return group_.value().add(row) && (!group_.value().is_full() || end_group());
  }

  bool end() {
    if (!end_group()) {
      return false;
    }
    std::vector<Thrift> schema = {
        Thrift().text(4, "schema").i32(5, static_cast<int64_t>(columns_.size()))};
    for (const Column& column : columns_) {
      schema.push_back(column.schema_element());
    }
    // Without the last, which says that each type has its usual order, readers ignore some bounds.
    const std::string footer = Thrift()
                                   .i32(1, 1)
                                   .list(2, schema)
                                   .i64(3, rows_)
                                   .list(4, groups_)
                                   .text(6, "sqlite-legacy version " LEGACY_VERSION)
                                   .list(7, std::vector(columns_.size(), Thrift().nested(1, {})))
                                   .finished();
    out_.pending += footer + legacy::le_bytes(static_cast<uint32_t>(footer.size())) + "PAR1";
    return true;
  }

 private:
  bool end_group() {
    RowGroup& group = group_.value();
    if (!group.complete()) {
      return false;
    }
    if (group.rows() > 0) {
      groups_.push_back(group.write_to(out_));
      rows_ += group.rows();
    }
    group_.emplace(columns_);
    return true;
  }

  Output& out_;
  std::vector<Column> columns_;
  std::optional<RowGroup> group_;
  std::vector<Thrift> groups_;
  uint64_t rows_ = 0;
};

// The declared types nearly always hold, so they are tried before the values are surveyed.
class Writer final : public TableWriter {
 public:
  explicit Writer(const Target& target) : out_(target.path) {}

  uint64_t copy(const RowSource& rows, const Heading& heading, Notes& notes) override {
    TableSurvey survey(heading);
    const bool is_declared = std::none_of(
        heading.fields.begin(), heading.fields.end(),
        [](const Field& field) { return field.kind == Kind::any && !field.marks_deleted; });
    std::optional<uint64_t> count = is_declared ? write(rows, heading, survey) : std::nullopt;
    if (!count) {
      survey.see_all(rows);
      count = write(rows, heading, survey);
    }
    if (!count) {
      throw SourceError("it changed while it was being read; run the command again");
    }
    survey.tell_of_widening(notes);
    return *count;
  }

  void finish(Notes& /*notes*/) override { out_.close(); }

 private:
  std::optional<uint64_t> write(const RowSource& rows, const Heading& heading,
                                const TableSurvey& survey) {
    File file(out_, heading, survey.types());
    const std::optional<uint64_t> count = rows.for_each(
        [&file](std::span<const Cell> row, uint64_t /*number*/) { return file.add(row); });
    return count && file.end() ? count : std::nullopt;
  }

  Output out_;
};

}  // namespace
}  // namespace parquet

std::unique_ptr<TableWriter> parquet_writer(const Target& target) {
  return std::make_unique<parquet::Writer>(target);
}

}  // namespace frontend
