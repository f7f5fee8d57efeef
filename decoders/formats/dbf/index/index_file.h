#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "decoders/commits/pending_file.h"

// An index file is a set of tags, each a tree of entries. An *entry* is a key followed by a
// record's number, from 1 and big-endian, so that entries sort by their bytes.
namespace legacy::dbf {

enum class IndexKind : uint8_t { cdx, ntx };

inline constexpr size_t kEntryNumberBytes = 4;
// Where a file has the counter of its changes: big-endian in a CDX, little-endian in an NTX.
inline constexpr uint32_t kCdxCounterOffset = 8;
inline constexpr uint32_t kNtxCounterOffset = 2;
inline std::string_view key_of_entry(std::string_view entry) {
  return entry.substr(0, entry.size() - kEntryNumberBytes);
}
inline uint32_t number_of_entry(std::string_view entry) {
  return ByteView(entry).be<uint32_t>(entry.size() - kEntryNumberBytes);
}

struct Tag {
  IndexKind kind = IndexKind::cdx;
  std::string name;     // empty in a file that can have only one
  uint32_t header = 0;  // its offset
  std::string key;
  std::string condition;
  std::string collation;  // empty for MACHINE
  uint32_t key_bytes = 0;
  uint32_t decimals = 0;
  bool unique = false;     // holds the first record of each key only
  bool candidate = false;  // no two records may have one key
  bool nullable = false;
  bool stored_descending = false;
  bool read_backwards = false;  // a descending tag of a CDX, whose tree ascends all the same
  // Its program may have left records out on purpose.
  bool may_be_partial = false;
  // It is 1C's or CodeBase's, and 1C has an order of its own for text.
  bool may_be_national = false;
  // Harbour made it, which sorts and changes case by whatever code page its program has chosen.
  bool is_harbours = false;
  std::string refusal;  // why it cannot be kept, if its header shows that
  // What a CDX leaves off the end of keys. Only the key's type tells, so TagKeys sets it.
  char padding = ' ';
};

// Which pages of a file have been met, so that no walk goes round and no two trees share one.
class PageClaims {
 public:
  // Throws Fault::damaged.
  void claim(uint64_t offset, uint32_t page_bytes, uint64_t file_size);

 private:
  std::vector<bool> claimed_;
};

// It keeps nothing of the trees in memory, since a rollback may change them at any time.
class IndexFile {
 public:
  using Sink = std::function<void(std::string_view entry)>;
  // Gives a tag's entries in the order in which they are stored.
  using Feed = std::function<void(size_t tag, const Sink&)>;

  // Of the entries on both sides of a key's place; the later has the key itself if any has.
  struct Neighbours {
    std::optional<std::string> earlier;
    std::optional<std::string> later;
  };

  // To be changed, `stream` must be a PendingFile and be given again as `pending`.
  IndexFile(std::shared_ptr<Stream> stream, PendingFile* pending)
      : stream_(std::move(stream)), pending_(pending) {}
  IndexFile(const IndexFile&) = delete;
  IndexFile& operator=(const IndexFile&) = delete;
  virtual ~IndexFile() = default;

  std::vector<Tag>& tags() { return tags_; }
  // The pages that belong to no tag's tree.
  const PageClaims& own_pages() const { return own_pages_; }

  // Throws Fault::damaged for any flaw but the order of the entries. The next three rely on it.
  virtual void walk(const Tag& tag, PageClaims& claims, const Sink& sink) = 0;
  virtual Neighbours keys_around(const Tag& tag, std::string_view key) = 0;
  virtual void insert(const Tag& tag, std::string_view entry) = 0;
  // False if it is not there.
  virtual bool erase(const Tag& tag, std::string_view entry) = 0;
  // Replaces all trees, whatever state they are in.
  virtual void rebuild(const Feed& feed) = 0;
  // These two change only the headers, after which the file must be opened again. The first stores
  // a tag's expressions and sizes, and throws Fault::usage if the format has no room for them.
  virtual void redefine(const Tag& tag) = 0;
  // Not for the last tag.
  virtual void remove(const Tag& tag) = 0;
  // Advances the counter that running programs watch. Doing it again has no effect.
  virtual void count_change() = 0;

 protected:
  uint64_t size() const { return stream_->size(); }
  std::string read(uint64_t offset, size_t length) const {
    return stream_->bytes_at(offset, length);
  }
  uint32_t read_pointer(uint64_t offset) const { return ByteView(read(offset, 4)).le<uint32_t>(0); }
  void write(uint64_t offset, std::string_view bytes) const { pending_->write(offset, bytes); }
  void shorten(uint64_t size) const { pending_->shorten(size); }
  // The first page that starts at or after `offset`. Throws if the old programs could not reach it.
  static uint32_t page_from(uint64_t offset, uint32_t page_bytes);
  static void require_depth(size_t depth);
  // Up to the first NUL, without spaces around it.
  static std::string text_in(ByteView bytes);

  std::vector<Tag> tags_;
  PageClaims own_pages_;

 private:
  std::shared_ptr<Stream> stream_;
  PendingFile* pending_;
};

// A commit that is undone had advanced the counter by one, and a running program may have kept its
// pages. So this moves the restored counter beyond that.
void pass_undone_count(const File& file, IndexKind kind);

// Where the tags' headers lie, if `start` is the first page of an NTX of several tags; else none.
std::vector<uint64_t> tags_of_compound_ntx(ByteView start, uint64_t file_size);

// Both throw Fault::damaged or Fault::unsupported if the tags cannot be told.
std::unique_ptr<IndexFile> open_cdx(std::shared_ptr<Stream> stream, PendingFile* pending);
std::unique_ptr<IndexFile> open_ntx(std::shared_ptr<Stream> stream, PendingFile* pending);

}  // namespace legacy::dbf
