#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "decoders/commits/pending_file.h"
#include "decoders/streams/source.h"
#include "decoders/system/file.h"

namespace legacy {

// One of the files that a commit changes.
struct TableFile {
  enum class Role : uint8_t { table, memo, index };

  Role role = Role::table;
  std::string path;
  std::shared_ptr<const File> file;
  // Called once recovery has given the file its old bytes back.
  void (*after_recovery)(const File& file) = nullptr;
  bool is_rearranged = false;  // the commit moves its values, though it may not shrink it
};

// The old and new bytes of one commit to a table's files, the table's own first. docs/writing.md
// gives the layouts, which later releases must go on reading.
class Journal {
 public:
  // How a file stands to the commit. `foreign`: it is another file, or another program changed it.
  enum class State : uint8_t { unfinished, finished, foreign };

  static std::string path_for(const std::string& main_file);

  // Writes the journal durably, and holds the lock that shows its writer to be alive.
  static Journal write(const std::string& path, std::span<const TableFile> files,
                       std::span<const std::shared_ptr<PendingFile>> pending);
  // Nothing if it is incomplete, in which case no file was touched.
  static std::optional<Journal> load(File file);

  bool has_live_writer() const;
  // The commit point. Version 1 has none, and is finished when every file holds all of it.
  bool is_marked_finished() const { return marked_finished_; }
  void mark_finished(bool finished);
  void flush() const { file_->sync(); }
  State state_of(size_t part, const File& file) const;

  // How much of the commit a file holds, whatever else has become of it.
  struct Progress {
    bool has_grown = false;
    bool has_whole_tail = false;
    bool has_any_patch = false;
    bool has_all_patches = true;
  };
  Progress progress_of(size_t part, const File& file) const;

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
    TableFile::Role role = TableFile::Role::table;
    std::string name;        // empty in version 1, as is the next
    std::string tail_start;  // the first bytes that are appended
    bool is_rearranged = false;

    // True if nothing that the file held has moved, but for a count at its start.
    bool only_appends() const;
  };

  const std::vector<Part>& parts() const { return parts_; }

 private:
  explicit Journal(File file) : file_(std::make_shared<const File>(std::move(file))) {}

  std::string stored(const Patch& patch, bool old) const;

  bool holds_only_known_bytes(const Part& part, const File& file) const;
  bool is_in_writing_order(const Part& part, const File& file) const;

  uint32_t version_ = 0;
  bool marked_finished_ = false;
  std::shared_ptr<const File> file_;
  std::vector<Part> parts_;
};

}  // namespace legacy
