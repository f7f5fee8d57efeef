#include "decoders/streams/scratch.h"

#ifndef _WIN32
#include <unistd.h>
#endif

#include <atomic>
#include <cstdlib>

#include "decoders/base/limits.h"
#include "decoders/system/paths.h"

namespace legacy {
namespace {

std::atomic<uint64_t> bytes_in_memory = 0;
std::atomic<uint64_t> scratch_files = 0;

// Where SQLite puts its own. Empty if there is none.
std::filesystem::path scratch_folder() {
  std::error_code failure;
#ifndef _WIN32
  const char* const folders[] = {std::getenv("SQLITE_TMPDIR"), std::getenv("TMPDIR"), "/var/tmp"};
  for (const char* folder : folders) {
    if (folder != nullptr && ::access(folder, W_OK | X_OK) == 0 &&
        std::filesystem::is_directory(folder, failure)) {
      return folder;
    }
  }
#endif
  return std::filesystem::temp_directory_path(failure);
}

class MemoryCopy final : public StreamInMemory {
 public:
  explicit MemoryCopy(size_t size) : bytes_(size, '\0') { bytes_in_memory += size; }
  ~MemoryCopy() override { bytes_in_memory -= bytes_.size(); }

  std::span<uint8_t> room() { return writable(bytes_); }
  ByteView whole() const override { return ByteView(bytes_); }

 private:
  std::string bytes_;
};

}  // namespace

std::shared_ptr<Scratch> Scratch::create(uint64_t expected_bytes) {
  const std::filesystem::path folder = scratch_folder();
  std::error_code unknown;
  const uint64_t available = std::filesystem::space(folder, unknown).available;
  if (folder.empty() || available / 2 < expected_bytes || scratch_files >= File::most_open() / 8) {
    return nullptr;
  }
  try {
    return std::make_shared<Scratch>(File::temporary(path_text(folder)));
  } catch (const Error&) {
    return nullptr;
  }
}

Scratch::Scratch(File file) : file_(std::move(file)) { ++scratch_files; }

Scratch::~Scratch() { --scratch_files; }

bool Scratch::append(ByteView bytes) {
  try {
    file_.write(size_, bytes);
  } catch (const Error&) {
    return false;
  }
  size_ += bytes.size();
  return true;
}

bool fits_in_memory(uint64_t bytes) {
  return bytes <= kMaxMemberInMemory && bytes_in_memory + bytes <= 4 * kMaxMemberInMemory;
}

std::shared_ptr<Stream> copy_of(Stream& stream) {
  constexpr uint64_t kPieceBytes = 1 << 18;
  const uint64_t size = stream.size();
  if (fits_in_memory(size)) {
    auto memory = std::make_shared<MemoryCopy>(static_cast<size_t>(size));
    stream.read(0, memory->room());
    return memory;
  }
  std::shared_ptr<Scratch> file = Scratch::create(size);
  for (std::string piece; file && file->size() < size;) {
    piece.resize(static_cast<size_t>(std::min(kPieceBytes, size - file->size())));
    stream.read(file->size(), writable(piece));
    if (!file->append(ByteView(piece))) {
      file.reset();
    }
  }
  return file;
}

}  // namespace legacy
