#include "decoders/formats/dbf/read/table.h"

#include "decoders/base/ascii.h"
#include "decoders/commits/transaction.h"
#include "decoders/formats/dbf/read/field_forms.h"
#include "decoders/formats/dbf/read/language_driver.h"
#include "decoders/formats/dbf/read/shapes.h"
#include "decoders/parts/file_cursor.h"
#include "decoders/system/paths.h"
#include "decoders/text/utf8.h"
#include "decoders/tree/location.h"

namespace legacy::dbf {
namespace {

class DbfCursor final : public FastFileCursor {
 public:
  explicit DbfCursor(const DbfTable& table)
      : FastFileCursor(table.files().path, *table.files().data, table.files().header.records.stride,
                       table.files().header.records.lead),
        shared_(*table.files().shared),
        decoders_(table.decoders().data()),
        area_(table.files().header.records),
        with_deleted_(table.options().is_on(kDeleted)),
        work_(table.encoding(), table.options(), table.files().memo) {}

  size_t load(Range records, Row* rows) override {
    shared_.keep_marked();
    return area_.load(reader_, records, rows,
                      [all = with_deleted_](uint8_t flag) { return all || flag != kDeletedFlag; });
  }
  Value cell(const Row& row, size_t column) override { return decoders_[column](row.bytes, work_); }
  Storage storage(size_t column) override { return decoders_[column].storage; }

 private:
  SharedFile& shared_;
  const CellDecoder* decoders_;
  RecordArea area_;
  bool with_deleted_;
  Workspace work_;
};

}  // namespace

DbfTable::DbfTable(const std::string& path, Options options, Namer namer, const Encoding* fallback)
    : options_(std::move(options)),
      files_(path, options_),
      count_(extent_of(files_, options_.salvage).readable(options_.salvage)),
      opened_at_revision_(files_.shared->revision()) {
  schema_.dialect = files_.compressed ? "DATASUS" : files_.header.dialect();
  schema_.modified = date_text(files_.header.modified);
  schema_.encoding = sampler().choose(options_, claimed_encoding());
  if (fallback != nullptr && schema_.encoding.source == EncodingSource::fallback) {
    schema_.encoding.encoding = fallback;
  }
  name_columns(namer);
  decoders_ = choose_decoders(files_.header, encoding(), options_);
}

EncodingChoice DbfTable::claimed_encoding() {
  if (options_.encoding != nullptr) {
    return {};
  }
  const std::string& cpg = cpg_path_ = cpg_path_of(files_.path);
  files_.watch.add(cpg);
  const auto transaction = files_.transaction.lock();
  const auto promised = transaction ? transaction->folder_changes().content_for(cpg) : std::nullopt;
  if (const Encoding* encoding = promised ? Encoding::named(*promised) : encoding_in_cpg(cpg)) {
    return {encoding, EncodingSource::cpg};
  }
  return {encoding_in_header(files_.header), EncodingSource::header};
}

TextSampler DbfTable::sampler() const {
  const Header& header = files_.header;
  TextSampler sampler{.path = files_.path,
                      .format = "dbf",
                      .count = count_,
                      .record_bytes = header.records.stride,
                      .is_compressed = files_.data->is_compressed()};
  for (const Field& field : header.fields) {
    sampler.names.push_back(field.stored_name);
  }
  // Plain reads, since touching a new mapping here and there costs more.
  sampler.read = [this, &header, reader = std::make_shared<Reader>(files_.data->open_latest()),
                  memos = std::make_shared<MemoReader>(files_.memo, true)](
                     uint64_t number, TextSampler::Sink& sink) {
    const ByteView record = header.records.record(*reader, number);
    const bool all_ascii = is_ascii(record.from(kBlockLead).chars());
    for (const Field& field : header.fields) {
      if (field.form == Form::text && !all_ascii && !field.is_binary) {
        sink.add(without_leftovers(field.in(record)), field.offset);
      } else if (field.form == Form::varchar && !all_ascii && field.width > 0) {
        const ByteView bytes = field.in(record);
        sink.add(field.short_bit.is_set(record)
                     ? bytes.head(std::min<size_t>(bytes.u8(field.width - 1), field.width - 1))
                     : bytes,
                 field.offset);
      } else if (field.form == Form::text_memo && files_.memo.source &&
                 !field.in(record).all(' ') && !field.in(record).all(0)) {
        sink.add_memo([&](uint64_t most) {
          return field.text_of_memo(memos->text_if_readable(field.in(record), most));
        });
      }
    }
  };
  return sampler;
}

void DbfTable::name_columns(Namer namer) {
  std::vector<std::string> long_names;
  if (namer != nullptr && options_.is_on(kLongNames, true)) {
    try {
      long_names = namer(files_.path, files_.header, encoding(), options_);
    } catch (const Error& error) {
      container_problem_ = error.what();
    }
  }
  for (const Field& field : files_.header.fields) {
    const size_t position = schema_.columns.size();
    schema_.columns.push_back({long_names.empty()
                                   ? name_to_utf8(ByteView(field.stored_name), encoding())
                                   : long_names[position],
                               column_type_of(field, options_.numbers_as_text()),
                               std::string(1, field.type), field.width, field.decimals});
    schema_.columns.back().kind = column_kind_of(field);
    schema_.columns.back().is_memo = field.is_memo();
    schema_.columns.back().is_in_digits = field.is_in_digits();
  }
  schema_.columns.push_back(deleted_column());
  settle_names(schema_.columns);
}

uint64_t DbfTable::record_count() {
  if (const auto transaction = files_.transaction.lock(); transaction && transaction->is_open()) {
    count_ = ByteView(transaction->pending(0)->bytes_at(kCountOffset, 4)).le<uint32_t>(0);
  }
  return count_;
}

std::unique_ptr<Cursor> DbfTable::cursor() { return std::make_unique<DbfCursor>(*this); }

bool DbfTable::is_current() {
  if (const auto transaction = files_.shared->transaction()) {
    const bool has_got_encoding = schema_.encoding.source == EncodingSource::fallback &&
                                  transaction->folder_changes().content_for(cpg_path_);
    return transaction == files_.transaction.lock() && !has_got_encoding;
  }
  return !files_.in_transaction && revision() == opened_at_revision_ && files_.watch.is_unchanged();
}

void DbfTable::check(const Report& report) {
  const Header& header = files_.header;
  if (files_.expansion_problem) {
    say(report, Severity::error, *files_.expansion_problem);
  } else {
    extent_of(files_, true).check(report);
  }
  if (header.has_memo_fields()) {
    files_.memo.check(report);
  }
  constexpr uint64_t kLargestOldFile = INT32_MAX;
  for (const std::string& path : {files_.path, files_.memo.path}) {
    if (!files_.compressed && stamp_of(path).value_or(FileStamp()).size > kLargestOldFile) {
      say(report, Severity::warning, file_name_of(path),
          " is larger than 2 GiB, which dBASE, FoxPro and Clipper cannot open; split the table if "
          "they must");
    }
  }
  sampler().check(schema_.encoding, report);
  if (const std::string cpg = cpg_path_of(files_.path);
      options_.encoding == nullptr && encoding_in_cpg(cpg) == nullptr && name_in_cpg(cpg)) {
    say(report, Severity::warning, file_name_of(cpg), " names no known encoding but '",
        printable(name_in_cpg(cpg).value_or("")),
        "', and is ignored; correct it, or give encoding=");
  }
  if (const uint64_t shapes = count_shapes(files_.path).value_or(header.count);
      shapes != header.count && !is_named_as_backup(files_.path)) {
    say(report, Severity::warning, "it has ", header.count, " records, but its shapefile has ",
        shapes,
        " shapes; they go together by number, so some shapes may have the wrong values or none");
  }
  if (header.surplus > 0) {
    say(report, Severity::warning, "its records are ", header.surplus,
        " bytes longer than its fields; that is usually padding, but see whether the later columns "
        "are shifted");
  }
  if (header.marked_in_transaction) {
    say(report, Severity::warning,
        "the header marks an unfinished dBASE transaction; let dBASE roll it back");
  }
  if (files_.journal == JournalFinding::Kind::unfinished) {
    say(report, Severity::warning, "an unfinished write left the journal ",
        files_.shared->journal_path(),
        "; keep it, and write to the table with mode=rw to roll the write back before another "
        "program reads it");
  } else if (files_.journal == JournalFinding::Kind::scrambled) {
    say(report, Severity::error, scrambled_error(files_.shared->journal_path()).what());
  } else if (files_.journal == JournalFinding::Kind::foreign) {
    say(report, Severity::warning, "the journal ", files_.shared->journal_path(),
        " of an unfinished write does not belong to the file as it is now; check the table, move "
        "the journal away, and then check again for stale indexes");
  }
  if (!container_problem_.empty()) {
    say(report, Severity::warning,
        "short column names are used, which long_names=no accepts: ", container_problem_);
  }
}

}  // namespace legacy::dbf
