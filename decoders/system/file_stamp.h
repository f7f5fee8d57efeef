#pragma once

#include <chrono>
#include <compare>
#include <cstdint>
#include <optional>
#include <string>

namespace legacy {

struct FileId {
  uint64_t device = 0;
  uint64_t number = 0;
  uint64_t member = 0;   // of a zip
  uint64_t by_path = 0;  // where the disk gives its files no numbers

  auto operator<=>(const FileId&) const = default;
};

struct FileStamp {
  enum class Kind : uint8_t { regular, folder, special };

  FileId id;
  Kind kind = Kind::regular;
  uint64_t size = 0;
  int64_t modified = 0;  // nanoseconds since 1970
  int64_t changed = 0;   // likewise, for the file's attributes

  auto operator<=>(const FileStamp&) const = default;
};

// The attributes do not count, which a new link or name changes too.
inline bool is_same_content(const std::optional<FileStamp>& a, const std::optional<FileStamp>& b) {
  return a && b ? a->id == b->id && a->size == b->size && a->modified == b->modified : !a && !b;
}

// Some network disks give every file the number 0, or all ones.
inline bool lacks_number(const FileStamp& stamp) {
  return stamp.id.number == 0 || stamp.id.number == UINT64_MAX;
}
// The same in this process for one path, and never for two.
uint64_t number_for_path(const std::string& real_path);

void require_regular(const FileStamp& stamp);

// For a time of a FileStamp. On a disk that counts in seconds, two of those are recent.
bool is_recent(int64_t time, std::chrono::nanoseconds within);
// File times advance in steps, so a change soon after another can leave the stamp as it was.
bool may_change_unseen(const FileStamp& stamp);

}  // namespace legacy
