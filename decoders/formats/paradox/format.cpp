#include "decoders/formats/paradox/format.h"

#include "decoders/base/ascii.h"
#include "decoders/formats/paradox/cursor.h"
#include "decoders/formats/paradox/structure.h"
#include "decoders/parts/record_area.h"
#include "decoders/parts/sampling.h"
#include "decoders/system/paths.h"
#include "decoders/tree/companions.h"
#include "decoders/tree/location.h"

namespace legacy::paradox {
namespace {

class ParadoxTable final : public Table {
 public:
  ParadoxTable(std::string path, Options options)
      : path_(std::move(path)), options_(std::move(options)) {
    watch_.add(path_);
    data_ = file_source(path_, options_.access());
    Reader reader(data_->open_latest());
    header_ = read_header(reader);
    if (header_.is_encrypted) {
      fail(Fault::unsupported,
           "the Paradox table is encrypted; remove its password with Paradox or Database Desktop");
    }
    chain_ = std::make_unique<Chain>(*data_, header_, options_.salvage);
    if (std::any_of(header_.fields.begin(), header_.fields.end(),
                    [](const Field& field) { return field.is_blob(); })) {
      const std::optional<std::string> given = options_.value(kMemo)
                                                   ? options_.value(kMemo)
                                                   : companion_with_same_suffix(path_, "db", "mb");
      blobs_.path = given ? *given
                    : table_copied_by(path_, "db")
                        ? own_companion_of_copy(path_, "mb")
                        : find_companion(path_, "mb").value_or(with_extension(path_, "mb"));
      blobs_.open("blob", options_.access(), watch_, [](Reader&) {});
    }
    schema_.dialect = concat("Paradox ", header_.level);
    choose_encoding();
    for (const Field& field : header_.fields) {
      schema_.columns.push_back(
          {.name = name_to_utf8(ByteView(field.stored_name), *schema_.encoding.encoding),
           .type = type_for(field.kind, options_.numbers_as_text()),
           .native_type = std::string(field.type_name),
           .width = field.size,
           .decimals = field.scale,
           .kind = field.kind,
           .is_memo = field.is_blob()});
    }
    settle_names(schema_.columns);
  }

  uint64_t record_count() override { return chain_->count(); }
  Reach reach() override { return RecordArea{.stride = header_.row_bytes}.reach_in(*data_); }
  void expect_rescans() override { data_->expand(); }
  bool is_current() override { return watch_.is_unchanged(); }

  std::unique_ptr<Cursor> cursor() override {
    return std::make_unique<ParadoxCursor>(path_, *data_, header_, *chain_, blobs_,
                                           *schema_.encoding.encoding, options_);
  }

  std::vector<std::string> remarks() override {
    return chain_->count() < header_.count ? Extent{header_.count, chain_->count()}.remarks(true)
                                           : std::vector<std::string>();
  }

  void describe(Structure& structure, StructureInquiry& inquiry) override {
    describe_table(path_, header_, *this, structure, inquiry);
  }

  // A missing .mb shows in the values that need it; a table may have none.
  void check(const Report& report) override {
    if (!chain_->problem().empty()) {
      say(report, Severity::error, chain_->problem(), kReachedRows.words);
    }
    sampler().check(schema_.encoding, report);
  }

 private:
  void choose_encoding() {
    const EncodingChoice claim{header_.encoding, EncodingSource::header};
    schema_.encoding = header_.encoding_is_meant ? sampler().choose(options_, claim)
                                                 : sampler().choose_or_default(options_, claim);
  }

  TextSampler sampler() const {
    TextSampler sampler{.path = path_,
                        .format = "paradox",
                        .count = chain_->count(),
                        .record_bytes = header_.row_bytes,
                        .is_compressed = data_->is_compressed()};
    for (const Field& field : header_.fields) {
      sampler.names.push_back(field.stored_name);
    }
    sampler.read = [this, reader = std::make_shared<Reader>(data_->open_latest()),
                    blobs = std::make_shared<BlobReader>(blobs_, true)](uint64_t record,
                                                                        TextSampler::Sink& sink) {
      const uint64_t offset = chain_->row_near(record, *reader);
      if (offset == 0) {
        return;
      }
      const ByteView row = reader->at(offset, header_.row_bytes);
      for (const Field& field : header_.fields) {
        if (field.type == Type::alpha) {
          sink.add(field.in(row).until('\0'), field.offset);
        } else if (field.type == Type::memo && !field.in(row).all(0)) {
          sink.add_memo([&](uint64_t most) {
            return blobs->read_blob(field.in(row), most).value_or(ByteView());
          });
        }
      }
    };
    return sampler;
  }

  std::string path_;
  Options options_;
  Watch watch_;
  SourcePtr data_;
  Header header_;
  std::unique_ptr<Chain> chain_;
  SideFile blobs_;
};

// Their endings are X or Y and then a number, as in .X02 or .YG0.
bool is_secondary_index(const std::string& path, Reader& file) {
  const std::string ending = lowered(extension_of(path));
  const ByteView start = file.up_to(0, 5);
  return ending.size() == 3 && (ending[0] == 'x' || ending[0] == 'y') &&
         (ending[1] == 'g' || is_digit(ending[1])) && start.size() == 5 && start.u8(4) >= 3 &&
         start.u8(4) <= 8;
}

constexpr const Option* kOptions[] = {&kNumbers, &kMemo};

}  // namespace

constexpr Format kFormat = {
    .name = "paradox",
    .description = "a Paradox table",
    .options = kOptions,
    .recognises = looks_like_paradox,
    .open = open_as<ParadoxTable>,
    .ending = "db",
    .resembles = starts_like_paradox,
    .companions = "mb px val tv fam",
    .recognises_companion = is_secondary_index,
    .is_named_db = true,
    .yields_names = true,
};

}  // namespace legacy::paradox
