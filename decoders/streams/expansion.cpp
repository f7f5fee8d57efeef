#include "decoders/streams/expansion.h"

#include <cstring>
#include <vector>

#include "decoders/base/crc32.h"
#include "decoders/base/interrupt.h"
#include "decoders/base/weak_cache.h"
#include "decoders/streams/scratch.h"

namespace legacy {
namespace {

struct Checkpoint {
  Expander::Position position;
  uint64_t output = 0;
  uint32_t crc = 0;
};

// What the streams of one file share.
struct Archive {
  explicit Archive(Compressed given)
      : compressed(std::move(given)), readable(compressed.announced) {}

  Compressed compressed;
  uint64_t readable;
  bool needs_check = true;
  std::optional<Error> failed_check;
  std::vector<Checkpoint> checkpoints;
  uint64_t spent_on_jumps = 0;  // in bytes that were expanded
  bool may_copy = true;
  std::shared_ptr<Stream> copy;
};

// Does nothing if there is no room.
void make_copy(const std::shared_ptr<Archive>& archive);

class ExpandedStream final : public Stream {
 public:
  explicit ExpandedStream(std::shared_ptr<Archive> archive)
      : archive_(std::move(archive)),
        compressed_(archive_->compressed),
        expander_(compressed_.open()) {
    if (archive_->checkpoints.empty()) {
      archive_->checkpoints.push_back(
          {expander_->position(), 0, crc32(ByteView(compressed_.header))});
    }
    crc_ = archive_->checkpoints.front().crc;
  }

  uint64_t size() const override { return compressed_.header.size() + archive_->readable; }

  void read(uint64_t offset, std::span<uint8_t> into) override {
    if (archive_->spent_on_jumps >= compressed_.announced) {
      make_copy(archive_);
    }
    if (archive_->copy) {
      archive_->copy->read(offset, into);
      return;
    }
    const ByteView header(compressed_.header);
    while (!into.empty()) {
      const ByteView bytes =
          (offset < header.size() ? header.from(offset) : from(offset - header.size()))
              .head(into.size());
      std::memcpy(into.data(), bytes.data(), bytes.size());
      into = into.subspan(bytes.size());
      offset += bytes.size();
    }
    if (size() - offset <= compressed_.check_within) {
      check_whole();
    }
  }

  ByteView whole() const override { return archive_->copy ? archive_->copy->whole() : ByteView(); }

  void check_whole() override {
    if (archive_->failed_check) {
      throw Error(*archive_->failed_check);
    }
    if (!archive_->needs_check) {
      return;
    }
    move_near(compressed_.announced);
    while (advance()) {
    }
    require_all_bytes();
    if (crc_ != compressed_.crc) {
      throw Error(archive_->failed_check.emplace(
          damage("the CRC of the expanded data is wrong, so some values are too")));
    }
    archive_->needs_check = false;
  }

  uint64_t expanded() const { return expanded_; }

 private:
  template <class... Parts>
  static Error damage(Parts... what) {
    return {Fault::damaged, concat(what..., "; fetch the file again"),
            by_salvage(", or use salvage=yes to read what is there")};
  }

  void require_all_bytes() const {
    if (expanded_ < compressed_.announced) {
      throw damage("the data expands to ", expanded_, " bytes but the header announces ",
                   compressed_.announced);
    }
  }

  // To the last checkpoint before `offset`, unless going on from here is shorter.
  void move_near(uint64_t offset) {
    const auto& checkpoints = archive_->checkpoints;
    const Checkpoint& nearest = *std::prev(
        std::partition_point(checkpoints.begin(), checkpoints.end(),
                             [&](const Checkpoint& each) { return each.output <= offset; }));
    if (offset < expanded_ - piece_.size() || nearest.output > expanded_) {
      piece_ = {};
      expander_->seek(nearest.position);
      expanded_ = nearest.output;
      crc_ = nearest.crc;
    }
  }

  // The bytes from `offset` to the end of their piece.
  ByteView from(uint64_t offset) {
    if (offset < expanded_ - piece_.size() || offset >= expanded_) {
      const bool jumps = offset != expanded_;
      move_near(offset);
      const uint64_t start = expanded_;
      while (offset >= expanded_) {
        if (!advance()) {
          require_all_bytes();
        }
      }
      archive_->spent_on_jumps += jumps && offset > 0 ? expanded_ - start : 0;
    }
    return piece_.from(offset - (expanded_ - piece_.size()));
  }

  bool advance() {
    constexpr uint64_t kLeastGap = 1 << 16;
    may_stop();
    auto& checkpoints = archive_->checkpoints;
    const uint64_t gap = std::max(kLeastGap, compressed_.announced / compressed_.most_checkpoints);
    if (expanded_ >= checkpoints.back().output + gap) {
      checkpoints.push_back({expander_->position(), expanded_, crc_});
    }
    if (expanded_ > compressed_.announced + compressed_.may_add) {
      throw damage("the data expands past the ", compressed_.announced,
                   " bytes that the header announces");
    }
    piece_ = {};
    try {
      piece_ = expander_->next_piece();
    } catch (const Error& error) {
      if (error.fault() != Fault::damaged) {
        throw;
      }
      throw damage(error.what());
    }
    expanded_ += piece_.size();
    crc_ = crc32(piece_, crc_);
    return !piece_.empty();
  }

  std::shared_ptr<Archive> archive_;
  const Compressed& compressed_;
  std::unique_ptr<Expander> expander_;
  ByteView piece_;
  uint64_t expanded_ = 0;  // up to the end of the piece
  uint32_t crc_ = 0;
};

// An archive for a stream that shares nothing with the others, and makes no copy of its own.
std::shared_ptr<Archive> apart_from(const Archive& archive) {
  auto own = std::make_shared<Archive>(archive);
  own->may_copy = false;
  return own;
}

// Damage that the copying meets is thrown, since it shows that values may be wrong.
void make_copy(const std::shared_ptr<Archive>& archive) {
  static WeakCache<FileStamp, Stream> shared;
  if (archive->copy || !archive->may_copy) {
    return;
  }
  const std::optional<FileStamp>& identity = archive->compressed.identity;
  archive->copy = identity ? shared.known(*identity) : nullptr;
  if (!archive->copy) {
    ExpandedStream all(apart_from(*archive));
    try {
      archive->copy = copy_of(all);
    } catch (const Error& error) {
      if (error.fault() == Fault::damaged) {
        archive->failed_check = error;
        archive->may_copy = false;
      }
      throw;
    }
  }
  if (archive->copy && identity) {
    archive->copy = shared.find(*identity, [&](const std::shared_ptr<Stream>& known) {
      return known ? known : archive->copy;
    });
  }
  archive->may_copy = false;
  archive->needs_check = archive->needs_check && !archive->copy;
}

class ExpandedSource final : public Source {
 public:
  explicit ExpandedSource(std::shared_ptr<Archive> archive) : archive_(std::move(archive)) {}

  std::shared_ptr<Stream> open() const override {
    const Compressed& compressed = archive_->compressed;
    if (compressed.jumps && fits_in_memory(archive_->readable)) {
      make_copy(archive_);
    }
    std::shared_ptr<Stream> stream = open_latest();
    if (compressed.jumps) {
      stream->check_whole();
    }
    return stream;
  }
  std::shared_ptr<Stream> open_latest() const override {
    return archive_->copy ? archive_->copy : std::make_shared<ExpandedStream>(archive_);
  }
  std::shared_ptr<Stream> open_apart() const override {
    return archive_->copy ? archive_->copy
                          : std::make_shared<ExpandedStream>(apart_from(*archive_));
  }
  double expansion_cost() const override { return archive_->copy ? 0 : archive_->compressed.cost; }
  void expand() const override { make_copy(archive_); }

 private:
  std::shared_ptr<Archive> archive_;
};

}  // namespace

SourcePtr expanded_source(Compressed compressed, bool checked) {
  auto archive = std::make_shared<Archive>(std::move(compressed));
  archive->needs_check = checked;
  return std::make_shared<ExpandedSource>(std::move(archive));
}

Expansion salvage_expansion(Compressed compressed) {
  const auto archive = std::make_shared<Archive>(std::move(compressed));
  ExpandedStream stream(archive);
  Expansion expansion{std::make_shared<ExpandedSource>(archive), std::nullopt};
  try {
    stream.check_whole();
  } catch (const Error& error) {
    if (error.fault() != Fault::damaged) {
      throw;
    }
    expansion.problem = error.what();
  }
  archive->readable = std::min(archive->readable, stream.expanded());
  archive->needs_check = false;
  archive->failed_check.reset();
  return expansion;
}

}  // namespace legacy
