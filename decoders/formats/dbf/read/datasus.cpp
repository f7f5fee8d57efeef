#include "decoders/formats/dbf/read/datasus.h"

#include <cstring>

#include "decoders/base/ascii.h"
#include "decoders/base/crc32.h"
#include "decoders/formats/dbf/read/explode.h"
#include "decoders/storage/paths.h"

namespace legacy::dbf {
namespace {

constexpr uint64_t kCrcBytes = 4;
// The longest copy, 518 bytes, takes at least 22 bits.
constexpr uint64_t kGreatestRatio = 189;
constexpr uint64_t kMostCheckpoints = 512;
constexpr uint64_t kLeastCheckpointGap = 1 << 16;

struct Checkpoint {
  Exploder::Position position;
  uint32_t crc = 0;
};

// What the streams of one file share. Checkpoints let a look-up start near its record.
struct Archive {
  Archive(SourcePtr source, const Header& table)
      : file(std::move(source)),
        announced(table.data_end() - table.records.start),
        readable(announced) {
    Reader reader(*file);
    header = reader.at(0, table.records.start).chars();
    stored_crc = reader.at(header.size(), kCrcBytes).le<uint32_t>(0);
    possible = reader.size() * kGreatestRatio;
  }

  SourcePtr file;
  std::string header;
  uint32_t stored_crc = 0;
  uint64_t announced;  // bytes of records, as are the next two
  uint64_t readable;
  uint64_t possible = 0;
  bool checked = true;
  std::vector<Checkpoint> checkpoints;
};

class ExpandedStream final : public Stream {
 public:
  explicit ExpandedStream(std::shared_ptr<Archive> archive)
      : archive_(std::move(archive)),
        exploder_(Reader(*archive_->file), archive_->header.size() + kCrcBytes) {
    if (archive_->checkpoints.empty()) {
      archive_->checkpoints.push_back({exploder_.position(), crc32(ByteView(archive_->header))});
    }
    crc_ = archive_->checkpoints.front().crc;
  }

  uint64_t size() const override { return archive_->header.size() + archive_->readable; }

  void read(uint64_t offset, std::span<uint8_t> into) override {
    const ByteView header(archive_->header);
    while (!into.empty()) {
      const ByteView bytes =
          (offset < header.size() ? header.from(offset) : from(offset - header.size()))
              .head(into.size());
      std::memcpy(into.data(), bytes.data(), bytes.size());
      into = into.subspan(bytes.size());
      offset += bytes.size();
    }
    if (offset == size() && archive_->checked) {
      finish();
    }
  }

  // Expands to the end and checks the CRC.
  void finish() {
    while (advance()) {
    }
    require_all_records();
    if (crc_ != archive_->stored_crc) {
      damaged("the CRC of the expanded data is wrong, so some values are too");
    }
  }

  uint64_t expanded() const { return exploder_.output(); }

 private:
  template <class... Parts>
  [[noreturn]] static void damaged(Parts... what) {
    fail(Fault::damaged, what...,
         "; fetch the file again, or use salvage=yes to read what is there");
  }

  void require_all_records() const {
    if (expanded() < archive_->announced) {
      damaged("the data expands to ", expanded(), " bytes but the header announces ",
              archive_->announced);
    }
  }

  // The bytes from `offset` to the end of their piece.
  ByteView from(uint64_t offset) {
    if (offset < expanded() - piece_.size() || offset >= expanded()) {
      const auto& checkpoints = archive_->checkpoints;
      const Checkpoint& nearest = *std::prev(std::partition_point(
          checkpoints.begin(), checkpoints.end(),
          [&](const Checkpoint& each) { return each.position.output <= offset; }));
      if (offset < expanded() || nearest.position.output > expanded()) {
        exploder_.seek(nearest.position);
        crc_ = nearest.crc;
        piece_ = {};
      }
    }
    while (offset >= expanded()) {
      if (!advance()) {
        require_all_records();
      }
    }
    return piece_.from(offset - (expanded() - piece_.size()));
  }

  bool advance() {
    auto& checkpoints = archive_->checkpoints;
    const uint64_t gap = std::max(
        kLeastCheckpointGap, std::min(archive_->announced, archive_->possible) / kMostCheckpoints);
    if (expanded() >= checkpoints.back().position.output + gap) {
      checkpoints.push_back({exploder_.position(), crc_});
    }
    // One byte more is the end mark.
    if (expanded() > archive_->announced + 1) {
      damaged("the data expands past the ", archive_->announced,
              " bytes that the header announces");
    }
    piece_ = {};
    try {
      piece_ = exploder_.next_piece();
    } catch (const Error& error) {
      if (error.fault() != Fault::damaged) {
        throw;
      }
      damaged(error.what());
    }
    crc_ = crc32(piece_, crc_);
    return !piece_.empty();
  }

  std::shared_ptr<Archive> archive_;
  Exploder exploder_;
  ByteView piece_;
  uint32_t crc_ = 0;
};

class ExpandedSource final : public Source {
 public:
  explicit ExpandedSource(std::shared_ptr<Archive> archive) : archive_(std::move(archive)) {}
  std::shared_ptr<Stream> open() const override {
    return std::make_shared<ExpandedStream>(archive_);
  }

 private:
  std::shared_ptr<Archive> archive_;
};

}  // namespace

bool is_compressed(const Header& header, const Source& file, const std::string& path) {
  Reader reader(file);
  const uint64_t start = header.records.start + kCrcBytes;
  if (header.is_visual_foxpro() || !Exploder::has_signature(reader.up_to(start, 2))) {
    return false;
  }
  // A binary field can hold the signature by chance, so without the name it takes more evidence.
  if (equal_ignoring_case(extension_of(path), "dbc")) {
    return true;
  }
  const uint8_t first = reader.at(header.records.start, 1).u8(0);
  if (reader.size() >= header.data_end() &&
      (first == ' ' || first == kDeletedFlag || first == 0 || first == kEndMark)) {
    return false;
  }
  try {
    Exploder exploder(std::move(reader), start);
    const ByteView records = exploder.next_piece();
    const auto has_flag_at = [&](uint64_t at) {
      return at >= records.size() || records.u8(at) == ' ' || records.u8(at) == kDeletedFlag ||
             records.u8(at) == kEndMark;
    };
    return has_flag_at(0) && has_flag_at(header.records.stride) &&
           (header.count == 0 || records.size() >= header.records.stride);
  } catch (const Error&) {
    return false;
  }
}

SourcePtr expanded_source(SourcePtr file, const Header& header) {
  auto archive = std::make_shared<Archive>(std::move(file), header);
  if (archive->announced > archive->possible) {
    fail(Fault::damaged, "the file is too short to expand to the ", header.count,
         " records that its header announces; salvage=yes reads those that are there");
  }
  // With no last record to read, nothing else would look at the data.
  if (header.count == 0) {
    ExpandedStream(archive).finish();
  }
  return std::make_shared<ExpandedSource>(std::move(archive));
}

Expansion salvage_expansion(SourcePtr file, const Header& header) {
  auto archive = std::make_shared<Archive>(std::move(file), header);
  ExpandedStream stream(archive);
  Expansion expansion{std::make_shared<ExpandedSource>(archive), std::nullopt};
  try {
    stream.finish();
  } catch (const Error& error) {
    if (error.fault() != Fault::damaged) {
      throw;
    }
    expansion.problem = error.what();
  }
  archive->readable = std::min(archive->announced, stream.expanded());
  archive->checked = false;
  return expansion;
}

}  // namespace legacy::dbf
