#include "decoders/streams/disk_source.h"

#include <atomic>

#include "decoders/base/weak_cache.h"
#include "decoders/streams/mapping_trial.h"
#include "decoders/system/file.h"
#include "decoders/system/file_slot.h"
#include "decoders/system/mapping.h"

namespace legacy {
namespace {

// The file that had this stamp, with at least the bytes that it had.
File open_again(const std::string& path, const FileStamp& stamp) {
  File file(path, File::Access::read);
  const FileStamp now = file.stamp();
  if (now.id != stamp.id) {
    fail(Fault::io, "the file was replaced while it was being read; run the statement again");
  }
  if (now.size < stamp.size) {
    File::fail_cut_short();
  }
  return file;
}

class FileStream final : public Stream {
 public:
  FileStream(File file, std::string path) : path_(std::move(path)), stamp_(file.stamp()) {
    slot_.fill(std::move(file));
  }

  uint64_t size() const override { return stamp_.size; }
  void read(uint64_t offset, std::span<uint8_t> into) override {
    const std::shared_ptr<const File> file = slot_.file();
    (file ? file : slot_.fill(open_again(path_, stamp_)))->read(offset, into);
  }

 private:
  std::string path_;
  FileStamp stamp_;
  FileSlot slot_;
};

class MappedStream final : public StreamInMemory {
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

  ByteView whole() const override { return mapping_->bytes(); }
  const uint8_t* canary() const override { return canary_; }

  void verify() const override {
    const auto now = canary_was_zero_ ? std::nullopt : system_stamp_of(path_);
    if (is_lost() || (now && now->id == id_ && now->size < size())) {
      File::fail_cut_short();
    }
  }
  bool is_lost() const { return mapping_->is_lost(); }

  // Faulting in a new mapping may pay only if the file is read again. So scans read it until about
  // all of it has been read once, or a MappingTrial is won.
  bool pays_for_scans() const { return scanned_ > size() / 4 * 3; }
  void note_scanned(uint64_t bytes) { scanned_ += bytes; }

 private:
  std::unique_ptr<Mapping> mapping_;
  std::string path_;
  FileId id_;
  const uint8_t* canary_ = nullptr;
  bool canary_was_zero_ = false;
  std::atomic<uint64_t> scanned_ = 0;
};

// Reads the file, but turns into the mapping if that proves quicker.
class ScanStream final : public Stream {
 public:
  ScanStream(std::shared_ptr<Stream> file, std::shared_ptr<MappedStream> mapped)
      : file_(std::move(file)), mapped_(std::move(mapped)) {}

  uint64_t size() const override { return mapped_->size(); }
  void read(uint64_t offset, std::span<uint8_t> into) override {
    const auto start = MappingTrial::Clock::now();
    file_->read(offset, into);
    trial_.note_read(into.size(), start, MappingTrial::Clock::now());
    if (trial_.is_due(size())) {
      is_mapped_ = Mapping::are_guarded() && trial_.favours(mapped_->whole());
    }
    mapped_->note_scanned(is_mapped_ ? size() : into.size());
  }

  ByteView whole() const override { return is_mapped_ ? mapped_->whole() : ByteView(); }
  const uint8_t* canary() const override { return is_mapped_ ? mapped_->canary() : nullptr; }
  void verify() const override {
    if (is_mapped_) {
      mapped_->verify();
    }
  }

 private:
  std::shared_ptr<Stream> file_;
  std::shared_ptr<MappedStream> mapped_;
  MappingTrial trial_;
  bool is_mapped_ = false;
};

// Null if the file cannot be mapped.
std::shared_ptr<MappedStream> shared_mapping(const File& file, const std::string& path) {
  static WeakCache<FileStamp, MappedStream> mappings;
  const FileStamp stamp = file.stamp();
  return mappings.find(stamp, [&](std::shared_ptr<MappedStream> known) {
    if (known && !known->is_lost()) {
      return known;
    }
    auto mapping = Mapping::create(file, path, stamp.size);
    return mapping ? std::make_shared<MappedStream>(std::move(mapping), path, stamp.id) : nullptr;
  });
}

class FileSource final : public Source {
 public:
  FileSource(std::string path, bool mmap) : path_(std::move(path)), mmap_(mmap) {
    const File file(path_, File::Access::read);
    stamp_ = file.stamp();
    if (mmap_ && Mapping::kMayBeKept && Mapping::are_guarded()) {
      kept_ = shared_mapping(file, path_);
      mapped_ = kept_;
    }
  }

  std::shared_ptr<Stream> open() const override {
    const bool may_map = mmap_ && Mapping::are_guarded();
    std::shared_ptr<Stream> stream = may_map ? mapped_.lock() : nullptr;
    stream = stream ? stream : unmapped_.lock();
    if (!stream) {
      File file = open_again(path_, stamp_);
      if (const auto mapped = may_map ? shared_mapping(file, path_) : nullptr) {
        mapped_ = mapped;
        stream = mapped;
      } else {
        unmapped_ = stream = std::make_shared<FileStream>(std::move(file), path_);
      }
    }
    return stream;
  }

  std::shared_ptr<Stream> open_for_scan() const override {
    const std::shared_ptr<MappedStream> mapped = mapped_.lock();
    // The mapping outlives a file that is replaced, so it serves if the file cannot be opened
    // again.
    if (!mapped || mapped->pays_for_scans() ||
        system_stamp_of(path_).value_or(FileStamp()).id != stamp_.id) {
      return nullptr;
    }
    return std::make_shared<ScanStream>(open_latest(), mapped);
  }

  std::shared_ptr<Stream> open_latest() const override {
    return std::make_shared<FileStream>(open_again(path_, stamp_), path_);
  }

 private:
  std::string path_;
  bool mmap_;
  FileStamp stamp_;
  std::shared_ptr<MappedStream> kept_;
  mutable std::weak_ptr<MappedStream> mapped_;
  mutable std::weak_ptr<Stream> unmapped_;
};

}  // namespace

SourcePtr disk_source(const std::string& path, bool mmap) {
  return std::make_shared<FileSource>(path, mmap);
}

std::shared_ptr<Stream> disk_stream(const std::string& path) {
  return std::make_shared<FileStream>(File(path, File::Access::read), path);
}

}  // namespace legacy
