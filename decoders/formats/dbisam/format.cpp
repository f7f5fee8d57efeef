#include "decoders/formats/dbisam/format.h"

#include "decoders/base/interrupt.h"
#include "decoders/base/md5.h"
#include "decoders/formats/dbisam/cursor.h"
#include "decoders/formats/dbisam/password.h"
#include "decoders/formats/dbisam/structure.h"
#include "decoders/parts/sampling.h"
#include "decoders/tree/location.h"
#include "decoders/tree/patience.h"

namespace legacy::dbisam {
namespace {

ColumnKind kind_of(Form form) {
  switch (form) {
    case Form::boolean:
      return ColumnKind::boolean;
    case Form::int16:
    case Form::uint16:
    case Form::int32:
    case Form::int64:
      return ColumnKind::integer;
    case Form::real:
      return ColumnKind::real;
    case Form::bcd:
      return ColumnKind::decimal;
    case Form::date:
      return ColumnKind::date;
    case Form::time:
      return ColumnKind::time;
    case Form::timestamp:
      return ColumnKind::timestamp;
    case Form::blob:
    case Form::bytes:
      return ColumnKind::blob;
    default:
      return ColumnKind::text;
  }
}

class DbisamTable final : public Table {
 public:
  DbisamTable(std::string path, Options options)
      : path_(std::move(path)), options_(std::move(options)) {
    watch_.add(path_);
    data_ = file_source(path_, options_.access());
    Reader reader(*data_);
    header_ = read_header(reader);
    if (const uint64_t end = header_.rows.offset_of(header_.count);
        reader.size() < end && grows_to(path_, end)) {
      data_ = file_source(path_, options_.access());
      reader = Reader(*data_);
    }
    Cipher cipher;
    if (!header_.password_check.empty()) {
      cipher = cipher_for(options_, ByteView(header_.password_check),
                          encoding_of_locale(header_.locale));
      data_ = decrypted_source(
          data_, cipher,
          {Header::kClearBytes, header_.rows.start - Header::kClearBytes, header_.rows.stride});
      reader = Reader(*data_);
      header_ = read_header(reader, true);
    }
    extent_ = {header_.count, header_.rows.records_that_fit(reader.size())};
    count_ = extent_.readable(options_.salvage);
    if (header_.has_blobs()) {
      blobs_.open_for(path_, header_, reader, options_, watch_);
    }
    if (cipher && blobs_.source) {
      blobs_.source =
          decrypted_source(blobs_.source, cipher, {blobs_.block_bytes, 0, blobs_.block_bytes});
    }
    schema_.dialect = concat("DBISAM ", header_.format);
    schema_.modified = header_.modified;
    schema_.encoding =
        sampler().choose(options_, {encoding_of_locale(header_.locale), EncodingSource::header});
    for (const Field& field : header_.fields) {
      schema_.columns.push_back(
          {.name = name_to_utf8(ByteView(field.stored_name), *schema_.encoding.encoding),
           .type = type_for(kind_of(field.form), options_.numbers_as_text()),
           .native_type = field.type_name,
           .width = field.declared_length != 0 ? field.declared_length : field.size,
           .kind = kind_of(field.form),
           .is_memo = field.is_blob()});
    }
    schema_.columns.push_back(deleted_column());
    settle_names(schema_.columns);
  }

  uint64_t record_count() override { return count_; }
  Reach reach() override { return header_.rows.reach_in(*data_); }
  void expect_rescans() override { data_->expand(); }
  bool is_current() override { return watch_.is_unchanged(); }

  std::unique_ptr<Cursor> cursor() override {
    return std::make_unique<DbisamCursor>(path_, *data_, header_, blobs_,
                                          *schema_.encoding.encoding, options_);
  }

  std::vector<std::string> remarks() override { return extent_.remarks(options_.salvage); }

  void describe(Structure& structure, StructureInquiry& inquiry) override {
    Reader reader(*data_);
    describe_table(path_, reader, header_, *schema_.encoding.encoding, structure, inquiry);
  }

  void check(const Report& report) override {
    extent_.check(report);
    sampler().check(schema_.encoding, report);
    blobs_.check(report);
    Reader reader(*data_);
    for (uint64_t record = 0; record < count_; ++record) {
      may_stop_at(record);
      const ByteView row = header_.rows.record(reader, record);
      if (row.u8(0) > 1) {
        report({Severity::error,
                concat("the row's flag is ", row.u8(0),
                       ", which counts as deleted; deleted=yes reads it"),
                record,
                {}});
      } else if (row.u8(0) == 0 && header_.format == 4 && !checksum_holds(row)) {
        report({Severity::warning,
                "the row's MD5 checksum does not match; sound rows can have that too, so look at "
                "its values",
                record,
                {}});
      }
    }
    reader.verify();
  }

 private:
  // The engine runs on Windows alone, so DOS pages are no candidates.
  TextSampler sampler() const {
    TextSampler sampler{.path = path_,
                        .format = "dbisam",
                        .count = count_,
                        .record_bytes = header_.rows.stride,
                        .is_compressed = data_->is_compressed(),
                        .pages = CodePages::windows};
    for (const Field& field : header_.fields) {
      sampler.names.push_back(field.stored_name);
    }
    sampler.read = [this, reader = std::make_shared<Reader>(data_->open_latest()),
                    blobs = std::make_shared<BlobReader>(blobs_, true)](uint64_t record,
                                                                        TextSampler::Sink& sink) {
      const ByteView row = header_.rows.record(*reader, record);
      for (const Field& field : header_.fields) {
        if (field.form == Form::text && !field.is_null(row)) {
          sink.add(field.in(row).until('\0'), field.offset);
        } else if (field.form == Form::memo && blobs_.source && !field.is_null(row)) {
          sink.add_memo([&](uint64_t most) {
            return blobs->read_blob(field.in(row), most).value_or(ByteView());
          });
        }
      }
    };
    return sampler;
  }

  // The digest covers the row after its header, with each blob's flag and reference zeroed.
  bool checksum_holds(ByteView row) const {
    std::string bytes(row.chars());
    for (const Field& field : header_.fields) {
      if (field.is_blob()) {
        overwrite(bytes, field.offset - 1, std::string(field.size + 1, '\0'));
      }
    }
    return md5(bytes.substr(header_.row_header_bytes())) == row.sub(9, 16).chars();
  }

  std::string path_;
  Options options_;
  Watch watch_;
  SourcePtr data_;
  Header header_;
  BlobFile blobs_;
  Extent extent_;
  uint64_t count_ = 0;
};

constexpr const Option* kOptions[] = {&kDeleted, &kNumbers, &kMemo, &kPassword};

}  // namespace

constexpr Format kFormat = {
    .name = "dbisam",
    .description = "a DBISAM table",
    .options = kOptions,
    .recognises = looks_like_dbisam,
    .open = open_as<DbisamTable>,
    .ending = "dat",
    .resembles = starts_like_dbisam,
    .companions = "blb idx bbk ibk",
};

}  // namespace legacy::dbisam
