#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "decoders/storage/pending_file.h"
#include "decoders/storage/source.h"

namespace legacy {

// The old and new bytes of one commit to a table's files, the main file first. docs/writing.md
// gives the layout, which later releases must go on reading.
class Journal {
 public:
  // How a file stands to the commit.
  enum class State : uint8_t { unfinished, finished, foreign };

  static std::string path_for(const std::string& main_file);

  // Writes the journal durably, and holds the lock that shows its writer to be alive.
  static Journal write(const std::string& path, std::span<const std::shared_ptr<const File>> files,
                       std::span<const std::shared_ptr<PendingFile>> pending);
  // Nothing if it is incomplete, in which case no file was touched.
  static std::optional<Journal> load(File file);

  size_t parts() const { return parts_.size(); }
  bool has_live_writer() const;
  State state_of(size_t part, const File& file) const;

  // Both flush the file, in the order that state_of relies on.
  void apply(size_t part, const File& file, PendingFile& pending) const;
  void undo(size_t part, const File& file) const;
  // The file as it was before the commit, without writing to it.
  std::shared_ptr<Stream> before(size_t part, std::shared_ptr<const File> file) const;

  struct Patch {
    uint64_t offset = 0;
    uint32_t length = 0;
    uint64_t stored_at = 0;  // in the journal: the old bytes, then the new
  };

  struct Part {
    uint64_t old_size = 0;
    uint64_t new_size = 0;
    uint32_t sample_crc = 0;  // of the old file's two ends
    uint32_t tail_crc = 0;    // of what is appended
    std::vector<Patch> patches;
  };

 private:
  explicit Journal(File file) : file_(std::make_shared<const File>(std::move(file))) {}

  std::string stored(const Patch& patch, bool old) const;

  std::shared_ptr<const File> file_;
  std::vector<Part> parts_;
};

}  // namespace legacy
