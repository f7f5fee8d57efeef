#pragma once

#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <string>
#include <vector>

namespace frontend {

// Throws WrongCall if it exists.
void require_absent(const std::filesystem::path& target);

// A name beside the target under which a file or folder is made. Unless that is published, it is
// removed.
class Draft {
 public:
  enum class Parents : uint8_t { needed, made };

  // Throws WrongCall if the target exists and may not be replaced.
  Draft(std::filesystem::path target, bool may_replace, Parents parents = Parents::needed);
  Draft(const Draft&) = delete;
  Draft& operator=(const Draft&) = delete;
  ~Draft();

  const std::filesystem::path& path() const { return path_; }
  // The files that publishing it now would replace.
  std::vector<std::filesystem::path> replaced() const;
  // A folder that exists keeps its other files, but for the `obsolete`.
  void publish(const std::vector<std::filesystem::path>& obsolete = {}) const;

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
