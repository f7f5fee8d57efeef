#include "decoders/streams/source.h"

namespace legacy {
namespace {

class StreamSource final : public Source {
 public:
  explicit StreamSource(std::shared_ptr<Stream> stream) : stream_(std::move(stream)) {}
  std::shared_ptr<Stream> open() const override { return stream_; }

 private:
  std::shared_ptr<Stream> stream_;
};

}  // namespace

std::string Stream::bytes_at(uint64_t offset, size_t length) {
  if (offset > size() || length > size() - offset) {
    ByteView::overrun(offset, length, size());
  }
  std::string bytes(length, '\0');
  read(offset, writable(bytes));
  return bytes;
}

SourcePtr stream_source(std::shared_ptr<Stream> stream) {
  return std::make_shared<StreamSource>(std::move(stream));
}

}  // namespace legacy
