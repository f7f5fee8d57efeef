#include "decoders/tree/zip_methods.h"

#include <zlib.h>

#include <new>
#include <vector>

namespace legacy {
namespace {

constexpr size_t kMemberPieceBytes = 1 << 16;
constexpr uint16_t kStored = 0;
constexpr uint16_t kDeflated = 8;

class Copier final : public Expander {
 public:
  Copier(const Source& zip, uint64_t start, uint64_t end)
      : input_(zip.open_apart()), next_(start), end_(end) {}

  ByteView next_piece() override {
    const ByteView piece = input_.up_to(next_, std::min<uint64_t>(kMemberPieceBytes, end_ - next_));
    next_ += piece.size();
    return piece;
  }
  Position position() override { return std::make_shared<uint64_t>(next_); }
  void seek(const Position& position) override {
    next_ = *static_cast<const uint64_t*>(position.get());
  }

 private:
  Reader input_;
  uint64_t next_;
  uint64_t end_;
};

// zlib's state points back at its stream, so this never moves.
struct InflateState {
  InflateState() { require_memory(inflateInit2(&stream, -MAX_WBITS)); }
  InflateState(const InflateState& other) : next(other.next), outcome(other.outcome) {
    require_memory(inflateCopy(&stream, const_cast<z_stream*>(&other.stream)));
  }
  InflateState& operator=(const InflateState&) = delete;
  ~InflateState() { inflateEnd(&stream); }

  static void require_memory(int code) {
    if (code == Z_MEM_ERROR) {
      throw std::bad_alloc();
    }
  }

  z_stream stream = {};
  uint64_t next = 0;  // the offset of the input that it has not taken
  int outcome = Z_OK;
};

class Inflater final : public Expander {
 public:
  Inflater(const Source& zip, uint64_t start, uint64_t end)
      : input_(zip.open_apart()), end_(end), output_(kMemberPieceBytes) {
    state_->next = start;
  }

  ByteView next_piece() override {
    z_stream& stream = state_->stream;
    stream.next_out = output_.data();
    stream.avail_out = static_cast<uInt>(output_.size());
    while (state_->outcome == Z_OK && stream.avail_out > 0) {
      const ByteView input = input_.up_to(
          state_->next, std::min<uint64_t>(kMemberPieceBytes / 4, end_ - state_->next));
      stream.next_in = const_cast<uint8_t*>(input.data());
      stream.avail_in = static_cast<uInt>(input.size());
      state_->outcome = inflate(&stream, Z_NO_FLUSH);
      InflateState::require_memory(state_->outcome);
      state_->next += input.size() - stream.avail_in;
    }
    const size_t size = output_.size() - stream.avail_out;
    if (size == 0 && state_->outcome != Z_STREAM_END) {
      fail(Fault::damaged, "the compressed data ",
           state_->outcome == Z_BUF_ERROR ? "is cut short" : "is damaged", " at offset ",
           state_->next, " of the zip");
    }
    return {output_.data(), size};
  }
  Position position() override { return std::make_shared<InflateState>(*state_); }
  void seek(const Position& position) override {
    state_ = std::make_unique<InflateState>(*static_cast<const InflateState*>(position.get()));
  }

 private:
  Reader input_;
  uint64_t end_;
  std::unique_ptr<InflateState> state_ = std::make_unique<InflateState>();
  std::vector<uint8_t> output_;
};

std::string method_name(uint16_t method) {
  constexpr std::pair<uint16_t, const char*> kNames[] = {
      {1, "Shrink"}, {6, "Implode"},    {9, "Deflate64"}, {12, "bzip2"},
      {14, "LZMA"},  {93, "Zstandard"}, {95, "XZ"},       {98, "PPMd"}};
  const auto* known = std::find_if(std::begin(kNames), std::end(kNames),
                                   [method](const auto& each) { return each.first == method; });
  return known != std::end(kNames) ? known->second : concat("method ", method);
}

}  // namespace

Compressed describe_member(const SourcePtr& zip, const ZipEntry& entry) {
  constexpr uint64_t kGreatestDeflateRatio = 1032;
  if ((entry.flags & 1) != 0) {
    fail(Fault::unsupported, "this member of the zip is encrypted; unpack it first");
  }
  if (entry.method != kStored && entry.method != kDeflated) {
    fail(Fault::unsupported, "this member of the zip is compressed with ",
         method_name(entry.method), ", and only Deflate is read; unpack it first");
  }
  Reader reader(*zip);
  const uint64_t start = data_offset_of(entry, reader);
  const bool stored = entry.method == kStored;
  if (!reader.holds(start, entry.stored_size) ||
      entry.size / (stored ? 1 : kGreatestDeflateRatio) > entry.stored_size) {
    fail(Fault::damaged, "the zip is too short to hold the ", entry.size,
         " bytes that it states for this member");
  }
  const auto open = [zip, start, stored,
                     end = start + entry.stored_size]() -> std::unique_ptr<Expander> {
    if (stored) {
      return std::make_unique<Copier>(*zip, start, end);
    }
    return std::make_unique<Inflater>(*zip, start, end);
  };
  // A checkpoint of zlib's takes 40 kB. A table's last record may be followed by an end mark or
  // junk.
  return {.open = open,
          .announced = entry.size,
          .crc = entry.crc,
          .cost = stored ? 0.5 : 2,
          .most_checkpoints = stored ? 4096U : 64U,
          .check_within = 1 << 18};
}

}  // namespace legacy
