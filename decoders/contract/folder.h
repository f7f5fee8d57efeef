#pragma once

#include <chrono>
#include <map>
#include <span>

#include "decoders/contract/format.h"
#include "decoders/system/file_stamp.h"
#include "decoders/tree/folder_names.h"

// The survey of a folder or zip: what each of its files is, and whose.
namespace legacy {

struct FolderFile {
  enum class Role : uint8_t {
    other,
    table,      // or a file of several tables
    backup,     // a table with an ending such as .bak
    companion,  // a memo file, an index and the like
    broken,     // it starts like a table, or is named as one, but is not recognised
    unreadable,
  };

  std::string path;
  FileStamp stamp;
  Role role = Role::other;
  const Format* format = nullptr;
  // For a backup or a companion: the path of the table whose name it bears, if there is one.
  std::string table;
  bool is_recognised = false;  // by itself, and not just by that name
  std::optional<Error> error;  // why it is unreadable
};

// True for an ending that programs and people give to copies.
bool is_named_as_backup(std::string_view path);

// True for SQLite's files, which the host may have open, but for `.db`; and for what macOS leaves
// beside each file on a foreign disk.
bool is_left_unopened(std::string_view path);

// What a file is by itself.
FolderFile recognise_file(const std::string& path, const FileStamp& stamp,
                          std::span<const Format* const> formats);
// The same for bytes that no path leads to.
void recognise_content(Reader& content, FolderFile& file, std::span<const Format* const> formats);
// Finds the tables whose names the others bear. The files may lie in several folders.
void match_names(std::span<FolderFile> files);

// Something that was found out about a file, for as long as it has this stamp.
template <class Facts>
struct Stamped {
  bool holds_for(const FileStamp& now) const { return is_settled && stamp == now; }

  FileStamp stamp;
  bool is_settled = false;
  Facts facts;
};

template <class Facts>
Stamped<Facts> stamped(const FileStamp& stamp, Facts facts) {
  return {stamp, !may_change_unseen(stamp), std::move(facts)};
}

class Folder {
 public:
  Folder(std::string path, std::span<const Format* const> formats)
      : path_(std::move(path)), formats_(formats) {}

  // A file that came or went always shows. In a large folder, one that was changed in place may
  // take a second to, unless `thoroughly`.
  void catch_up(bool thoroughly);
  // True if the last `catch_up` looked at every file.
  bool is_fresh() const { return is_fresh_; }

  // By name. They last until the next `catch_up`.
  const std::vector<FolderFile>& files() const { return files_; }
  // Grows whenever they change.
  uint64_t version() const { return version_; }

  // What a format has worked out about the files. It must itself notice when that is outdated.
  template <class Findings>
  Findings& findings() {
    std::shared_ptr<void>& kept = findings_[&kind_of<Findings>];
    if (!kept) {
      kept = std::make_shared<Findings>();
    }
    return *static_cast<Findings*>(kept.get());
  }

 private:
  using Clock = std::chrono::steady_clock;

  struct Sighting {
    FolderFile file;          // by itself
    bool is_settled = false;  // no change can have left its stamp as it was
  };

  template <class Findings>
  static inline char kind_of = 0;

  std::string path_;
  std::span<const Format* const> formats_;
  std::shared_ptr<const FolderNames> names_;
  std::map<std::string, Sighting> sightings_;
  std::vector<FolderFile> files_;
  uint64_t version_ = 0;
  Clock::time_point looked_at_;
  bool is_fresh_ = false;
  std::map<const void*, std::shared_ptr<void>> findings_;
};

// The surveys of one connection. Each is made when it is first needed.
class Folders {
 public:
  explicit Folders(std::span<const Format* const> formats) : formats_(formats) {}

  std::shared_ptr<Folder> survey(const std::string& folder, bool thoroughly = false);

 private:
  std::span<const Format* const> formats_;
  std::map<std::string, std::shared_ptr<Folder>> folders_;
};

}  // namespace legacy
