// FoxPro's compound index. Its first header is that of a directory: a tree whose keys are the tags'
// names, and whose record numbers are the offsets of their headers. CodeBase also writes files with
// one tag and no directory.
#include <set>
#include <utility>

#include "decoders/base/limits.h"
#include "decoders/formats/dbf/index/cdx_page.h"

namespace legacy::dbf {
namespace {

class CdxFile final : public IndexFile {
 public:
  CdxFile(std::shared_ptr<Stream> stream, PendingFile* pending)
      : IndexFile(std::move(stream), pending) {
    const std::string bytes = read(0, kHeaderBytes);
    const ByteView header(bytes);
    is_harbours_ = header.sub(20, 4).chars() == "RCHB";
    if (is_harbours_ &&
        (header.le<uint16_t>(18) != CdxPage::kBytes || header.u8(15) == kCountsPages)) {
      fail(Fault::unsupported, "it has Harbour's large pages");
    }
    counter_ = header.be<uint32_t>(kCdxCounterOffset);
    if ((header.u8(14) & kCompound) == 0) {
      tags_.push_back(read_tag(0));
      return;
    }
    directory_ = read_tag(0);
    if (!directory_.refusal.empty()) {
      fail(Fault::damaged, "its first header describes no directory");
    }
    walk(directory_, own_pages_, [this](std::string_view entry) {
      if (tags_.size() == kMaxTagsInFile) {
        fail(Fault::unsupported, "it has more than ", kMaxTagsInFile, " tags");
      }
      tags_.push_back(read_tag(number_of_entry(entry)));
      tags_.back().name = text_in(ByteView(key_of_entry(entry)));
      directory_entries_.emplace_back(entry);
    });
  }

  void walk(const Tag& tag, PageClaims& claims, const Sink& sink) override {
    Walk state{tag, claims, sink, {}, {}};
    visit(state, read_pointer(tag.header), 0);
    if (std::any_of(state.levels.begin(), state.levels.end(),
                    [](const Links& last) { return last.right != CdxPage::kNone; })) {
      fail(Fault::damaged, "the last page of a level has a right neighbour");
    }
  }

  Neighbours keys_around(const Tag& tag, std::string_view key) override {
    Neighbours found;
    for (uint32_t offset = read_pointer(tag.header), depth = 0;; require_depth(++depth)) {
      const CdxPage page = load(tag, offset);
      const size_t place = page.lower_bound(key);
      if (place > 0) {
        found.earlier = key_of_entry(page.entry(place - 1));
      }
      if (place == page.count()) {
        return found;
      }
      found.later = key_of_entry(page.entry(place));
      if (page.is_leaf) {
        return found;
      }
      offset = page.child(place);
    }
  }

  void insert(const Tag& tag, std::string_view entry) override { change(tag, entry, true); }
  bool erase(const Tag& tag, std::string_view entry) override { return change(tag, entry, false); }

  // The headers stay where they are, since a running program knows their offsets.
  void rebuild(const Feed& feed) override {
    next_rebuilt_page_ = 0;
    if (directory_.key_bytes > 0) {
      build(directory_, [this](const Sink& sink) {
        std::for_each(directory_entries_.begin(), directory_entries_.end(), sink);
      });
    }
    for (size_t tag = 0; tag < tags_.size(); ++tag) {
      build(tags_[tag], [&](const Sink& sink) { feed(tag, sink); });
    }
    if (read_pointer(kFreeListOffset) != CdxPage::kNone) {
      write(kFreeListOffset, le_bytes(uint32_t{0}));
    }
    shorten(std::max(next_rebuilt_page_, *header_pages_.rbegin() + CdxPage::kBytes));
  }

  void redefine(const Tag& tag) override {
    constexpr uint32_t kLongestNewKey = 240;
    std::string texts = concat(tag.key, '\0', tag.condition, '\0');
    if (tag.key_bytes == 0 || tag.key_bytes > kLongestNewKey || texts.size() > CdxPage::kBytes) {
      fail(Fault::usage, "a CDX holds keys of 1 to ", kLongestNewKey, " bytes, and expressions of ",
           CdxPage::kBytes - 2);
    }
    const std::string key_end = le_bytes(static_cast<uint16_t>(tag.key.size() + 1));
    texts.resize(CdxPage::kBytes);
    write(tag.header + 12, le_bytes(static_cast<uint16_t>(tag.key_bytes)));
    write(tag.header + 504,
          concat(key_end, le_bytes(static_cast<uint16_t>(tag.condition.size() + 1)),
                 le_bytes(uint16_t{0}), key_end, texts));
  }

  // Its pages are abandoned, as FoxPro does.
  void remove(const Tag& tag) override {
    for (const std::string& entry : directory_entries_) {
      if (number_of_entry(entry) == tag.header) {
        erase(directory_, entry);
      }
    }
  }

  void count_change() override { write(kCdxCounterOffset, be_bytes(counter_ + 1)); }

 private:
  static constexpr uint32_t kHeaderBytes = 1024;
  static constexpr uint32_t kFreeListOffset = 4;
  static constexpr uint8_t kCountsPages = 0x21;
  static constexpr uint8_t kUnique = 1;
  static constexpr uint8_t kNullable = 2;
  static constexpr uint8_t kCandidate = 4;
  static constexpr uint8_t kCompact = 0x20;
  static constexpr uint8_t kCompound = 0x40;

  struct Links {
    uint32_t offset = CdxPage::kNone;
    uint32_t right = CdxPage::kNone;
  };
  struct Walk {
    const Tag& tag;
    PageClaims& claims;
    const Sink& sink;
    std::vector<Links> levels;  // the last page met on each
    std::optional<size_t> leaf_depth;
  };
  struct Level {
    CdxPage page;
    CdxGauge gauge;
  };

  Tag read_tag(uint32_t offset) {
    const std::string bytes = read(offset, kHeaderBytes);
    const ByteView header(bytes);
    for (const uint32_t half : {offset, offset + CdxPage::kBytes}) {
      own_pages_.claim(half, CdxPage::kBytes, size());
      header_pages_.insert(half);
    }
    const uint8_t options = header.u8(14);
    const ByteView key = header.from(CdxPage::kBytes).until('\0');
    Tag tag{.header = offset,
            .key = text_in(key),
            .condition = text_in(
                header.from(std::min<size_t>(CdxPage::kBytes + key.size() + 1, kHeaderBytes))),
            .collation = text_in(header.sub(494, 8)),
            .key_bytes = header.le<uint16_t>(12),
            .unique = (options & kUnique) != 0,
            .candidate = (options & kCandidate) != 0,
            .nullable = (options & kNullable) != 0,
            .read_backwards = header.le<uint16_t>(502) != 0,
            .may_be_national = header.u8(15) == 0,
            .is_harbours = is_harbours_};
    if (tag.collation == "MACHINE") {
      tag.collation.clear();
    }
    if ((header.u8(15) & 4) != 0) {
      tag.refusal = "it is a binary tag";
    } else if (is_harbours_ && (options & kCandidate) != 0 && offset != 0) {
      tag.refusal = "its program fills it by hand";
    } else if (is_harbours_ && header.u8(499) == 1) {
      tag.refusal = "its program ignores case in it";
    } else if (tag.key_bytes == 0 || tag.key_bytes > CdxPage::kLongestKey ||
               (options & kCompact) == 0) {
      fail(Fault::damaged, "the header at offset ", offset, " describes no tag");
    }
    return tag;
  }

  CdxPage load(const Tag& tag, uint32_t offset) const {
    return {tag, offset, ByteView(read(offset, CdxPage::kBytes))};
  }

  // Returns the page's last entry.
  std::string visit(Walk& state, uint32_t offset, size_t depth) {
    require_depth(depth);
    state.claims.claim(offset, CdxPage::kBytes, size());
    const CdxPage page = load(state.tag, offset);
    state.levels.resize(std::max(state.levels.size(), depth + 1));
    const Links before = std::exchange(state.levels[depth], {offset, page.right});
    state.leaf_depth = page.is_leaf ? state.leaf_depth.value_or(depth) : state.leaf_depth;
    if (page.is_root != (depth == 0) || page.left != before.offset ||
        (before.offset != CdxPage::kNone && before.right != offset) ||
        (page.is_leaf && state.leaf_depth != depth)) {
      fail(Fault::damaged, "the page at offset ", offset, " is out of its place");
    }
    for (size_t index = 0; index < page.count(); ++index) {
      if (page.is_leaf) {
        state.sink(page.entry(index));
      } else if (visit(state, page.child(index), depth + 1) != page.entry(index)) {
        fail(Fault::damaged, "the page at offset ", page.child(index),
             " does not end as its parent says");
      }
    }
    return std::string(page.count() > 0 ? page.entry(page.count() - 1) : "");
  }

  // Like FoxPro, it takes new pages from the end of the file and abandons those that are emptied.
  uint32_t append_page() const {
    const uint32_t offset = page_from(size(), CdxPage::kBytes);
    write(offset, std::string(CdxPage::kBytes, '\0'));
    return offset;
  }

  void link(uint32_t page, uint32_t field, uint32_t neighbour) const {
    if (page != CdxPage::kNone) {
      write(page + field, le_bytes(neighbour));
    }
  }

  // Writes the page, as several or as none if need be, and returns their slots for its parent.
  // The half that changed gets the fewer entries, or a tree of long keys would grow with every
  // insert.
  std::string store(CdxPage page, size_t changed_slot) const {
    if (page.count() == 0 && !page.is_root) {
      link(page.left, CdxPage::kRightOffset, page.right);
      link(page.right, CdxPage::kLeftOffset, page.left);
      return "";
    }
    if (page.fits()) {
      page.is_leaf = page.is_leaf || page.count() == 0;
      write(page.offset, page.bytes());
      return page.count() > 0 ? page.parent_slot() : "";
    }
    const size_t kept = (page.count() + (changed_slot >= page.count() / 2 ? 1 : 0)) / 2;
    CdxPage upper(*page.tag, append_page(), page.is_leaf);
    upper.slots = page.slots.substr(kept * page.slot_bytes());
    upper.left = page.offset;
    upper.right = std::exchange(page.right, upper.offset);
    link(upper.right, CdxPage::kLeftOffset, upper.offset);
    page.slots.resize(kept * page.slot_bytes());
    page.is_root = false;
    // The upper half is written first, since splitting the lower again changes its left neighbour.
    const std::string upper_slots = store(std::move(upper), 0);
    return store(std::move(page), 0) + upper_slots;
  }

  // Returns what `store` does, or nothing if the entry to be removed is not there.
  std::optional<std::string> change_below(CdxPage page, std::string_view entry, bool adds,
                                          size_t depth) const {
    require_depth(depth);
    size_t place = page.lower_bound(entry);
    if (!page.is_leaf) {
      place = std::min(place, page.count() - 1);
      const auto slots = change_below(load(*page.tag, page.child(place)), entry, adds, depth + 1);
      if (!slots || page.slots.compare(place * page.slot_bytes(), page.slot_bytes(), *slots) == 0) {
        return slots ? std::optional(page.parent_slot()) : std::nullopt;
      }
      page.slots.replace(place * page.slot_bytes(), page.slot_bytes(), *slots);
    } else if (adds) {
      page.slots.insert(place * page.slot_bytes(), concat(entry, be_bytes(uint32_t{0})));
    } else if (place < page.count() && page.entry(place) == entry) {
      page.slots.erase(place * page.slot_bytes(), page.slot_bytes());
    } else {
      return std::nullopt;
    }
    return store(std::move(page), place);
  }

  bool change(const Tag& tag, std::string_view entry, bool adds) const {
    std::optional<std::string> slots =
        change_below(load(tag, read_pointer(tag.header)), entry, adds, 0);
    while (slots && slots->size() > tag.key_bytes + 8) {
      CdxPage root(tag, append_page(), false);
      root.is_root = true;
      root.slots = *slots;
      write(tag.header, le_bytes(root.offset));
      slots = store(std::move(root), 0);
    }
    return slots.has_value();
  }

  uint32_t take_rebuilt_page() {
    while (header_pages_.contains(next_rebuilt_page_)) {
      next_rebuilt_page_ += CdxPage::kBytes;
    }
    return std::exchange(next_rebuilt_page_, page_from(next_rebuilt_page_ + 1, CdxPage::kBytes));
  }

  // Adds a slot to the last page of a level, the leaves' being 0.
  void append(std::vector<Level>& levels, const Tag& tag, size_t height, std::string_view entry,
              uint32_t child) {
    if (height == levels.size()) {
      levels.push_back({{tag, take_rebuilt_page(), height == 0}, {tag, height == 0}});
    }
    if (Level& last = levels[height]; !last.gauge.add(
            last.page.slots.empty() ? "" : last.page.entry(last.page.count() - 1), entry)) {
      CdxPage full = std::exchange(last.page, {tag, take_rebuilt_page(), height == 0});
      full.right = last.page.offset;
      last.page.left = full.offset;
      last.gauge = {tag, height == 0};
      last.gauge.add("", entry);
      write(full.offset, full.bytes());
      append(levels, tag, height + 1, full.entry(full.count() - 1), full.offset);
    }
    (levels[height].page.slots += entry) += be_bytes(child);
  }

  void build(const Tag& tag, const std::function<void(const Sink&)>& feed) {
    std::vector<Level> levels = {{{tag, take_rebuilt_page(), true}, {tag, true}}};
    feed([&](std::string_view entry) { append(levels, tag, 0, entry, 0); });
    for (size_t height = 0; height < levels.size(); ++height) {
      CdxPage last = levels[height].page;
      last.is_root = height + 1 == levels.size();
      write(last.offset, last.bytes());
      if (!last.is_root) {
        append(levels, tag, height + 1, last.entry(last.count() - 1), last.offset);
      }
    }
    write(tag.header, le_bytes(levels.back().page.offset));
  }

  bool is_harbours_ = false;
  uint32_t counter_ = 0;
  Tag directory_;
  std::vector<std::string> directory_entries_;
  std::set<uint32_t> header_pages_;
  uint32_t next_rebuilt_page_ = 0;
};

}  // namespace

std::unique_ptr<IndexFile> open_cdx(std::shared_ptr<Stream> stream, PendingFile* pending) {
  return std::make_unique<CdxFile>(std::move(stream), pending);
}

}  // namespace legacy::dbf
