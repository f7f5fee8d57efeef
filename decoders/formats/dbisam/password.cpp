#include "decoders/formats/dbisam/password.h"

#include "decoders/base/md5.h"
#include "decoders/streams/reader.h"
#include "decoders/text/text_encoder.h"

namespace legacy::dbisam {
namespace {

constexpr uint64_t kCipherBlock = 8;

// Undoing a chain needs only the block before, so any part can be read alone.
class DecryptedStream final : public Stream {
 public:
  DecryptedStream(std::shared_ptr<Stream> stream, Cipher cipher, Pieces pieces)
      : reader_(std::move(stream)), cipher_(std::move(cipher)), pieces_(pieces) {}

  uint64_t size() const override { return reader_.size(); }

  void read(uint64_t offset, std::span<uint8_t> into) override {
    const uint64_t end = offset + into.size();
    const uint64_t first = offset / kCipherBlock * kCipherBlock;
    const uint64_t base = first - std::min(first, kCipherBlock);
    const ByteView stored = reader_.up_to(base, end + kCipherBlock - base);
    std::string clear(stored.chars());
    for (uint64_t at = std::max(first, pieces_.start);
         at < end && stored.holds(at - base, kCipherBlock); at += kCipherBlock) {
      const uint64_t before = starts_piece(at) ? 0 : stored.be<uint64_t>(at - base - kCipherBlock);
      overwrite(clear, static_cast<size_t>(at - base),
                be_bytes(cipher_->decrypt(stored.be<uint64_t>(at - base)) ^ before));
    }
    reader_.verify();
    std::memcpy(into.data(), ByteView(clear).sub(offset - base, into.size()).data(), into.size());
  }

 private:
  bool starts_piece(uint64_t offset) const {
    const uint64_t others = pieces_.start + pieces_.first_bytes;
    return offset == pieces_.start ||
           (offset >= others && (offset - others) % pieces_.other_bytes == 0);
  }

  Reader reader_;
  Cipher cipher_;
  Pieces pieces_;
};

class DecryptedSource final : public Source {
 public:
  DecryptedSource(SourcePtr source, Cipher cipher, Pieces pieces)
      : source_(std::move(source)), cipher_(std::move(cipher)), pieces_(pieces) {}

  std::shared_ptr<Stream> open() const override { return over(source_->open()); }
  std::shared_ptr<Stream> open_latest() const override { return over(source_->open_latest()); }
  std::shared_ptr<Stream> open_apart() const override { return over(source_->open_apart()); }
  double expansion_cost() const override { return source_->expansion_cost(); }
  void expand() const override { source_->expand(); }

 private:
  std::shared_ptr<Stream> over(std::shared_ptr<Stream> stream) const {
    return std::make_shared<DecryptedStream>(std::move(stream), cipher_, pieces_);
  }

  SourcePtr source_;
  Cipher cipher_;
  Pieces pieces_;
};

}  // namespace

// The password was typed in the code page of some Windows machine.
Cipher cipher_for(const Options& options, ByteView check, const Encoding* own) {
  const std::optional<std::string> password = options.value(kPassword);
  if (!password) {
    fail(Fault::password, "the DBISAM table is encrypted", Remedy{"password=", "; give password="});
  }
  for (const Encoding* encoding :
       {Encoding::numbered(1252), own, options.encoding, Encoding::numbered(65001)}) {
    if (std::string bytes; encoding != nullptr && TextEncoder(*encoding).encode(*password, bytes)) {
      const std::string key = md5(bytes);
      Cipher cipher = std::make_shared<const Blowfish>(ByteView(key));
      const uint64_t first = cipher->encrypt(ByteView(key).be<uint64_t>(0));
      if (be_bytes(first) +
              be_bytes(cipher->encrypt(ByteView(key).be<uint64_t>(kCipherBlock) ^ first)) ==
          check.chars()) {
        return cipher;
      }
    }
  }
  fail(Fault::password,
       "the password= is wrong, or the table's application uses a cipher of its own",
       Remedy{"password=", ""});
}

SourcePtr decrypted_source(SourcePtr source, Cipher cipher, Pieces pieces) {
  if (pieces.other_bytes == 0 ||
      (pieces.start | pieces.first_bytes | pieces.other_bytes) % kCipherBlock != 0) {
    fail(Fault::unsupported, "it is encrypted in pieces of ", pieces.other_bytes,
         " bytes, which the cipher cannot take");
  }
  return std::make_shared<DecryptedSource>(std::move(source), std::move(cipher), pieces);
}

}  // namespace legacy::dbisam
