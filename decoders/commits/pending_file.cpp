#include "decoders/commits/pending_file.h"

#include <cstring>

namespace legacy {
namespace {
constexpr size_t kPageBytes = PageStore::kPageBytes;
}

PendingFile::PendingFile(std::shared_ptr<const File> base, const std::string& spill_folder)
    : base_(std::move(base)),
      base_size_(base_ ? base_->stamp().size : 0),
      size_(base_size_),
      store_(spill_folder) {}

void PendingFile::read(uint64_t offset, std::span<uint8_t> into) {
  while (!into.empty()) {
    const auto next = pages_.lower_bound(offset / kPageBytes);
    const uint64_t unchanged_end =
        next == pages_.end() ? offset + into.size() : next->first * kPageBytes;
    size_t count = 0;
    if (unchanged_end <= offset) {
      count = std::min<size_t>(into.size(), kPageBytes - offset % kPageBytes);
      std::memcpy(into.data(), &store_.read(next->second)[offset % kPageBytes], count);
    } else {
      count = static_cast<size_t>(std::min<uint64_t>(into.size(), unchanged_end - offset));
      const auto stored =
          static_cast<size_t>(std::min<uint64_t>(count, base_size_ - std::min(offset, base_size_)));
      if (stored > 0) {
        base_->read(offset, into.first(stored));
      }
      std::memset(into.data() + stored, 0, count - stored);
    }
    into = into.subspan(count);
    offset += count;
  }
}

void PendingFile::write(uint64_t offset, std::string_view bytes) {
  while (!bytes.empty()) {
    const size_t count = std::min<size_t>(bytes.size(), kPageBytes - offset % kPageBytes);
    std::memcpy(&store_.modify(writable_page(offset / kPageBytes))[offset % kPageBytes],
                bytes.data(), count);
    bytes.remove_prefix(count);
    offset += count;
    size_ = std::max(size_, offset);
  }
}

PendingFile::Slot PendingFile::writable_page(uint64_t page) {
  const auto known = pages_.find(page);
  const auto before = known == pages_.end() ? std::nullopt : std::optional(known->second);
  if (before && (levels_.empty() || levels_.back().pages_before.contains(page))) {
    return *before;
  }
  PageStore::Page content;
  read(page * kPageBytes, content);
  const Slot slot = store_.allocate();
  store_.modify(slot) = content;
  if (!levels_.empty()) {
    levels_.back().pages_before.emplace(page, before);
  }
  return pages_[page] = slot;
}

std::vector<uint64_t> PendingFile::changed_pages() const {
  std::vector<uint64_t> offsets;
  offsets.reserve(pages_.size());
  for (const auto& [page, slot] : pages_) {
    offsets.push_back(page * kPageBytes);
  }
  return offsets;
}

void PendingFile::pop_savepoint() {
  Level newest = std::move(levels_.back());
  levels_.pop_back();
  if (!levels_.empty()) {
    levels_.back().pages_before.merge(newest.pages_before);
  }
  for (const auto& [page, slot] : newest.pages_before) {
    if (slot) {
      store_.release(*slot);
    }
  }
}

void PendingFile::revert_to_savepoint() {
  Level& newest = levels_.back();
  size_ = newest.size;
  while (!newest.pages_before.empty()) {
    const auto [page, before] = *newest.pages_before.begin();
    if (const auto current = pages_.find(page); current != pages_.end()) {
      store_.release(current->second);
      if (before) {
        current->second = *before;
      } else {
        pages_.erase(current);
      }
    }
    newest.pages_before.erase(page);
  }
}

void PendingFile::revert_all() {
  levels_.clear();
  pages_.clear();
  size_ = base_size_;
}

}  // namespace legacy
