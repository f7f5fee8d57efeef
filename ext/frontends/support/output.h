#pragma once

#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <string>

namespace frontend {

// A name beside the target under which a file or folder is made. Unless that is published, it is
// removed.
class Draft {
 public:
  // Throws WrongCall if the target exists and may not be replaced.
  Draft(std::filesystem::path target, bool may_replace);
  Draft(const Draft&) = delete;
  Draft& operator=(const Draft&) = delete;
  ~Draft();

  const std::filesystem::path& path() const { return path_; }
  // A folder that exists keeps its other files.
  void publish() const;

 private:
  std::filesystem::path target_;
  bool may_replace_;
  std::filesystem::path path_;
};

// Bytes on their way to a new file or to standard output. Append to `pending`, then call `drain`.
class Output {
 public:
  // An empty path stands for standard output.
  explicit Output(const std::filesystem::path& path = {});
  Output(const Output&) = delete;
  Output& operator=(const Output&) = delete;
  ~Output();

  void drain() {
    if (pending.size() >= kBufferBytes) {
      write_pending();
    }
  }
  uint64_t size() const { return written_ + pending.size(); }
  void cut_to(uint64_t size);
  // A file is then on the disk.
  void close();

  std::string pending;

 private:
  static constexpr size_t kBufferBytes = 1 << 17;

  void write_pending();

  std::FILE* file_;
  uint64_t written_ = 0;
};

}  // namespace frontend
