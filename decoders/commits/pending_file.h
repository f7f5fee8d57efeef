#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "decoders/commits/page_store.h"
#include "decoders/streams/source.h"
#include "decoders/system/file.h"

namespace legacy {

// A file as it will be once its changes are committed. The file itself is only read.
class PendingFile final : public Stream {
 public:
  // `base` is null for a file that does not exist yet.
  PendingFile(std::shared_ptr<const File> base, const std::string& spill_folder);

  uint64_t size() const override { return size_; }
  void read(uint64_t offset, std::span<uint8_t> into) override;
  // A gap before `offset` fills with zeros.
  void write(uint64_t offset, std::string_view bytes);
  // Nothing may be written past the new end afterwards.
  void shorten(uint64_t size) { size_ = std::min(size_, size); }

  uint64_t base_size() const { return base_size_; }
  bool is_changed() const { return !pages_.empty() || size_ != base_size_; }
  // Where each page that was written starts, in ascending order.
  std::vector<uint64_t> changed_pages() const;
  // Calls `visit(offset, bytes)` for the content from `offset` on, piece by piece.
  template <class Visit>
  void for_each_piece(uint64_t offset, Visit visit) {
    constexpr uint64_t kPieceBytes = 1 << 18;
    for (; offset < size_; offset += kPieceBytes) {
      visit(offset,
            ByteView(bytes_at(offset, static_cast<size_t>(std::min(kPieceBytes, size_ - offset)))));
    }
  }

  // Savepoints form a stack.
  size_t savepoints() const { return levels_.size(); }
  void push_savepoint() { levels_.push_back({size_, {}}); }
  // Forgets the newest savepoint and keeps the changes since.
  void pop_savepoint();
  // Undoes the changes since the newest savepoint, which stays.
  void revert_to_savepoint();
  void revert_all();

 private:
  using Slot = PageStore::Slot;

  struct Level {
    uint64_t size = 0;
    std::map<uint64_t, std::optional<Slot>> pages_before;  // no slot: as in the file
  };

  Slot writable_page(uint64_t page);

  std::shared_ptr<const File> base_;
  uint64_t base_size_;
  uint64_t size_;
  PageStore store_;
  std::map<uint64_t, Slot> pages_;
  std::vector<Level> levels_;
};

}  // namespace legacy
