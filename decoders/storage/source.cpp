#include "decoders/storage/source.h"

#include <cstring>
#include <map>
#include <mutex>

#include "decoders/storage/mapping.h"

namespace legacy {
namespace {

class FileStream final : public Stream {
 public:
  explicit FileStream(File file) : file_(std::move(file)), size_(file_.stamp().size) {}

  uint64_t size() const override { return size_; }
  void read(uint64_t offset, std::span<uint8_t> into) override { file_.read(offset, into); }

 private:
  File file_;
  uint64_t size_;
};

class MappedStream final : public Stream {
 public:
  MappedStream(std::unique_ptr<Mapping> mapping, std::string path, FileId id)
      : mapping_(std::move(mapping)), path_(std::move(path)), id_(id) {
    // Cutting the file before its last page makes the canary fault. Cutting inside that page
    // raises no fault, but zeroes the rest of it.
    constexpr size_t kSmallestPage = 4096;
    const ByteView last_page = whole().from((size() - 1) / kSmallestPage * kSmallestPage);
    const size_t last_filled = last_page.chars().find_last_not_of('\0');
    canary_was_zero_ = last_filled == std::string_view::npos;
    canary_ = last_page.data() + (canary_was_zero_ ? 0 : last_filled);
  }

  uint64_t size() const override { return whole().size(); }
  void read(uint64_t offset, std::span<uint8_t> into) override {
    std::memcpy(into.data(), whole().sub(offset, into.size()).data(), into.size());
  }
  ByteView whole() const override { return mapping_->bytes(); }
  const uint8_t* canary() const override { return canary_; }

  void verify() const override {
    const auto now = canary_was_zero_ ? std::nullopt : stamp_of(path_);
    if (is_lost() || (now && now->id == id_ && now->size < size())) {
      File::fail_cut_short();
    }
  }
  bool is_lost() const { return mapping_->is_lost(); }

 private:
  std::unique_ptr<Mapping> mapping_;
  std::string path_;
  FileId id_;
  const uint8_t* canary_ = nullptr;
  bool canary_was_zero_ = false;
};

// Null if the file cannot be mapped.
std::shared_ptr<Stream> shared_mapping(const File& file, const std::string& path) {
  static std::mutex mutex;
  static std::map<FileStamp, std::weak_ptr<MappedStream>> mappings;
  static size_t sweep_at = 64;

  const FileStamp stamp = file.stamp();
  const std::lock_guard lock(mutex);
  if (mappings.size() >= sweep_at) {
    std::erase_if(mappings, [](const auto& entry) { return entry.second.expired(); });
    sweep_at = mappings.size() * 2 + 64;
  }
  std::weak_ptr<MappedStream>& known = mappings[stamp];
  std::shared_ptr<MappedStream> stream = known.lock();
  if (!stream || stream->is_lost()) {
    auto mapping = Mapping::create(file, path, stamp.size);
    stream = mapping ? std::make_shared<MappedStream>(std::move(mapping), path, stamp.id) : nullptr;
    known = stream;
  }
  return stream;
}

class FileSource final : public Source {
 public:
  FileSource(std::string path, bool mmap) : path_(std::move(path)), mmap_(mmap) {
    const File file(path_, File::Access::read);
    stamp_ = file.stamp();
    if (mmap_ && Mapping::kMayBeKept) {
      kept_ = shared_mapping(file, path_);
      in_use_ = kept_;
    }
  }

  std::shared_ptr<Stream> open() const override {
    std::shared_ptr<Stream> stream = in_use_.lock();
    if (!stream) {
      File file = same_file();
      stream = mmap_ ? shared_mapping(file, path_) : nullptr;
      stream = stream ? stream : file_stream(std::move(file));
      in_use_ = stream;
    }
    return stream;
  }

  std::shared_ptr<Stream> open_latest() const override { return file_stream(same_file()); }

 private:
  File same_file() const {
    File file(path_, File::Access::read);
    const FileStamp now = file.stamp();
    if (now.id != stamp_.id) {
      fail(Fault::io, "the file was replaced while it was being read; run the statement again");
    }
    if (now.size < stamp_.size) {
      File::fail_cut_short();
    }
    return file;
  }

  std::string path_;
  bool mmap_;
  FileStamp stamp_;
  std::shared_ptr<Stream> kept_;
  mutable std::weak_ptr<Stream> in_use_;
};

class StreamSource final : public Source {
 public:
  explicit StreamSource(std::shared_ptr<Stream> stream) : stream_(std::move(stream)) {}
  std::shared_ptr<Stream> open() const override { return stream_; }

 private:
  std::shared_ptr<Stream> stream_;
};

}  // namespace

SourcePtr file_source(const std::string& path, bool mmap) {
  return std::make_shared<FileSource>(path, mmap);
}

SourcePtr stream_source(std::shared_ptr<Stream> stream) {
  return std::make_shared<StreamSource>(std::move(stream));
}

std::shared_ptr<Stream> file_stream(File file) {
  return std::make_shared<FileStream>(std::move(file));
}

}  // namespace legacy
