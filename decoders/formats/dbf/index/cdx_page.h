#pragma once

#include <cstdint>
#include <string>

#include "decoders/formats/dbf/index/index_file.h"

namespace legacy::dbf {

// One page of a CDX tree, unpacked. Each *slot* is an entry followed by a child's offset,
// big-endian, which is how a branch stores it; in a leaf the child is 0. A branch has each child's
// last entry.
struct CdxPage {
  static constexpr uint32_t kBytes = 512;
  static constexpr uint32_t kNone = UINT32_MAX;
  static constexpr uint32_t kLeftOffset = 4;
  static constexpr uint32_t kRightOffset = 8;
  // So that a branch holds two slots.
  static constexpr uint32_t kLongestKey = 242;

  CdxPage(const Tag& owner, uint32_t place, bool leaf)
      : tag(&owner), offset(place), is_leaf(leaf) {}
  // Throws Fault::damaged.
  CdxPage(const Tag& owner, uint32_t place, ByteView bytes);

  size_t slot_bytes() const { return tag->key_bytes + 8; }
  size_t count() const { return slots.size() / slot_bytes(); }
  std::string_view entry(size_t index) const {
    return std::string_view(slots).substr(index * slot_bytes(), tag->key_bytes + kEntryNumberBytes);
  }
  uint32_t child(size_t index) const {
    return ByteView(slots).be<uint32_t>((index + 1) * slot_bytes() - 4);
  }
  // The first slot whose entry is not before this one; count() if there is none.
  size_t lower_bound(std::string_view wanted) const;
  // What stands for it in its parent.
  std::string parent_slot() const { return concat(entry(count() - 1), be_bytes(offset)); }

  bool fits() const;
  std::string bytes() const;

  const Tag* tag;
  uint32_t offset;
  bool is_leaf;
  bool is_root = false;
  uint32_t left = kNone;
  uint32_t right = kNone;
  std::string slots;
};

// Tells, entry by entry, whether a page is full.
class CdxGauge {
 public:
  CdxGauge(const Tag& tag, bool is_leaf) : tag_(&tag), is_leaf_(is_leaf) {}

  // `previous` is empty for a page's first. False if the page is now too full.
  bool add(std::string_view previous, std::string_view entry);
  // Of a leaf: how many bytes hold a record's number and a key's two counts.
  static size_t info_bytes(const Tag& tag, uint32_t highest_number);

 private:
  const Tag* tag_;
  bool is_leaf_;
  size_t count_ = 0;
  size_t own_bytes_ = 0;
  uint32_t highest_number_ = 0;
};

}  // namespace legacy::dbf
