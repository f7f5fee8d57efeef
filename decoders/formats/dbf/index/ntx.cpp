// Clipper's index: one tag, in a classic B-tree whose branches hold entries of their own.
#include <utility>

#include "decoders/formats/dbf/index/index_file.h"

namespace legacy::dbf {
namespace {

struct NtxItem {
  uint32_t child = 0;  // holds what comes before the entry; 0 in a leaf
  std::string entry;
};

struct NtxPage {
  uint32_t child(size_t index) const {
    return index < items.size() ? items[index].child : last_child;
  }
  auto at(size_t index) { return items.begin() + static_cast<ptrdiff_t>(index); }

  uint32_t offset = 0;
  std::vector<NtxItem> items;
  uint32_t last_child = 0;
  size_t place = 0;  // where a path goes on, or ends
};

class NtxFile final : public IndexFile {
 public:
  NtxFile(std::shared_ptr<Stream> stream, PendingFile* pending)
      : IndexFile(std::move(stream), pending) {
    constexpr uint16_t kHasCondition = 1;
    constexpr uint16_t kPartial = 8;
    constexpr uint16_t kFirstOfHarbour = 0x20;
    const std::string bytes = read(0, kPageBytes);
    const ByteView header(bytes);
    if (!tags_of_compound_ntx(header, size()).empty()) {
      fail(Fault::unsupported, "it is an NTX of several tags");
    }
    const auto signature = header.le<uint16_t>(0);
    tags_ = {{.kind = IndexKind::ntx,
              .key = text_in(header.sub(22, 256)),
              .condition = (signature & kHasCondition) != 0 ? text_in(header.sub(282, 256)) : "",
              .key_bytes = header.le<uint16_t>(14),
              .decimals = header.le<uint16_t>(16),
              .unique = header.u8(278) != 0,
              .stored_descending = header.u8(280) != 0,
              .may_be_partial = (signature & kPartial) != 0}};
    counter_ = header.le<uint16_t>(kNtxCounterOffset);
    item_bytes_ = header.le<uint16_t>(12);
    most_items_ = header.le<uint16_t>(18);
    if (item_bytes_ != tags_[0].key_bytes + 8 || item_bytes_ == 8 || most_items_ < 2 ||
        uint64_t{most_items_ + 1} * (item_bytes_ + 2) + 2 > kPageBytes) {
      fail(Fault::damaged, "its header describes no NTX index");
    }
    if (signature >= kFirstOfHarbour) {
      fail(Fault::unsupported, "it is one of Harbour's extended kinds");
    }
    own_pages_.claim(0, kPageBytes, size());
  }

  void walk(const Tag& /*tag*/, PageClaims& claims, const Sink& sink) override {
    std::optional<size_t> leaf_depth;
    visit(read_pointer(kRootOffset), 0, leaf_depth, claims, sink);
    for (uint32_t offset = read_pointer(kFreeListOffset); offset != 0; offset = next_free(offset)) {
      claims.claim(offset, kPageBytes, size());
    }
  }

  Neighbours keys_around(const Tag& /*tag*/, std::string_view key) override {
    Neighbours found;
    for (const NtxPage& page : path_to(concat(key, be_bytes(uint32_t{0})), false)) {
      if (page.place > 0) {
        found.earlier = key_of_entry(page.items[page.place - 1].entry);
      }
      if (page.place < page.items.size()) {
        found.later = key_of_entry(page.items[page.place].entry);
      }
    }
    return found;
  }

  void insert(const Tag& /*tag*/, std::string_view entry) override {
    Path path = path_to(entry, false);
    NtxItem rising{0, std::string(entry)};
    for (; !path.empty(); path.pop_back()) {
      NtxPage& page = path.back();
      page.items.insert(page.at(page.place), std::move(rising));
      if (page.items.size() <= most_items_) {
        store(page);
        return;
      }
      rising = split(page, allocate());
      if (path.size() == 1) {
        const NtxPage root{allocate(), {rising}, page.offset};
        store(root);
        write(kRootOffset, le_bytes(root.offset));
      }
    }
  }

  // An entry in a branch gives way to the last one before it. Should that leaf be empty, which no
  // rule forbids, it is filled first.
  bool erase(const Tag& /*tag*/, std::string_view entry) override {
    for (size_t attempt = 0;; require_depth(++attempt)) {
      Path path = path_to(entry, true);
      if (!ends_at(path, entry) &&
          !search_equal_keys(read_pointer(kRootOffset), entry, path = {})) {
        return false;
      }
      const size_t holder = path.size() - 1;
      while (const uint32_t child = path.back().child(path.back().place)) {
        require_depth(path.size());
        path.push_back(load(child));
        path.back().place = path.back().items.size();
      }
      NtxPage& leaf = path.back();
      const bool can_erase = !leaf.items.empty();
      if (can_erase) {
        const auto gone = leaf.at(std::min(leaf.place, leaf.items.size() - 1));
        path[holder].items[path[holder].place].entry = gone->entry;
        leaf.items.erase(gone);
      }
      settle(path);
      if (can_erase) {
        return true;
      }
    }
  }

  // Pages are filled in order, and an entry that does not fit rises a level. That leaves the last
  // page of each level short, so it then takes from its neighbour.
  void rebuild(const Feed& feed) override {
    uint32_t end = kPageBytes;
    const auto finish = [&](NtxPage& page, uint32_t last_child) {
      page.offset = std::exchange(end, page_from(end + 1, kPageBytes));
      page.last_child = last_child;
      store(page);
      page.items.clear();
      return page.offset;
    };
    std::vector<NtxPage> levels(1);
    feed(0, [&](std::string_view entry) {
      size_t height = 0;
      uint32_t child = 0;
      for (; height < levels.size() && levels[height].items.size() == most_items_; ++height) {
        child = finish(levels[height], child);
      }
      levels.resize(std::max(levels.size(), height + 1));
      levels[height].items.push_back({child, std::string(entry)});
    });
    uint32_t root = 0;
    for (NtxPage& page : levels) {
      root = finish(page, root);
    }
    write(kRootOffset, le_bytes(root));
    write(kFreeListOffset, le_bytes(uint32_t{0}));
    for (NtxPage parent = load(root); parent.last_child != 0; parent = load(parent.last_child)) {
      parent.place = parent.items.size();
      store_or_join(parent, load(parent.last_child));
      store(parent);
    }
    shorten(end);
  }

  void redefine(const Tag& tag) override {
    constexpr size_t kRoom = 256;
    if (tag.key_bytes == 0 || tag.key_bytes > kRoom ||
        std::max(tag.key.size(), tag.condition.size()) >= kRoom) {
      fail(Fault::usage, "an NTX holds keys of 1 to ", kRoom, " bytes, and expressions of ",
           kRoom - 1);
    }
    if (tag.key_bytes != tags_[0].key_bytes || tag.decimals != tags_[0].decimals) {
      uint32_t most = (kPageBytes - 2) / (tag.key_bytes + 10) - 1;
      most -= most > 2 ? most % 2 : 0;
      for (uint32_t offset = 12; const uint32_t number :
                                 {tag.key_bytes + 8, tag.key_bytes, tag.decimals, most, most / 2}) {
        write(std::exchange(offset, offset + 2), le_bytes(static_cast<uint16_t>(number)));
      }
    }
    write(22, tag.key + std::string(kRoom - tag.key.size(), '\0'));
    if (!tag.condition.empty()) {
      write(282, tag.condition + std::string(kRoom - tag.condition.size(), '\0'));
    }
  }

  void remove(const Tag& /*tag*/) override { fail(Fault::usage, "an NTX has only one tag"); }

  void count_change() override {
    write(kNtxCounterOffset, le_bytes(static_cast<uint16_t>(counter_ + 1)));
  }

 private:
  using Path = std::vector<NtxPage>;  // from the root

  static constexpr uint32_t kPageBytes = 1024;
  static constexpr uint32_t kRootOffset = 4;
  static constexpr uint32_t kFreeListOffset = 8;

  // A page starts with its count and then, for each item, where that lies.
  size_t usual_offset_of(size_t item) const { return 2 * most_items_ + 4 + item * item_bytes_; }

  NtxPage load(uint32_t offset) const {
    const std::string bytes = read(offset, kPageBytes);
    const ByteView view(bytes);
    const size_t count = view.le<uint16_t>(0);
    if (count > most_items_) {
      fail(Fault::damaged, "the page at offset ", offset, " cannot hold ", count, " entries");
    }
    NtxPage page{offset, {}, view.le<uint32_t>(view.le<uint16_t>(2 + 2 * count))};
    page.items.reserve(count + 1);
    for (size_t index = 0; index < count; ++index) {
      const ByteView item = view.sub(view.le<uint16_t>(2 + 2 * index), item_bytes_);
      page.items.push_back(
          {item.le<uint32_t>(0), concat(item.from(8).chars(), be_bytes(item.le<uint32_t>(4)))});
    }
    return page;
  }

  void store(const NtxPage& page) const {
    std::string bytes = le_bytes(static_cast<uint16_t>(page.items.size()));
    for (size_t index = 0; index <= most_items_; ++index) {
      bytes += le_bytes(static_cast<uint16_t>(usual_offset_of(index)));
    }
    for (const NtxItem& item : page.items) {
      ((bytes += le_bytes(item.child)) += le_bytes(number_of_entry(item.entry))) +=
          key_of_entry(item.entry);
    }
    (bytes += le_bytes(page.last_child)).resize(kPageBytes);
    write(page.offset, bytes);
  }

  void visit(uint32_t offset, size_t depth, std::optional<size_t>& leaf_depth, PageClaims& claims,
             const Sink& sink) {
    require_depth(depth);
    claims.claim(offset, kPageBytes, size());
    const NtxPage page = load(offset);
    for (size_t index = 0; index <= page.items.size(); ++index) {
      if (page.child(index) != 0) {
        visit(page.child(index), depth + 1, leaf_depth, claims, sink);
      } else if (leaf_depth = leaf_depth.value_or(depth); leaf_depth != depth) {
        fail(Fault::damaged, "the page at offset ", offset, " is out of its place");
      }
      if (index < page.items.size()) {
        sink(page.items[index].entry);
      }
    }
  }

  // A free page names the next as its first child.
  uint32_t next_free(uint32_t offset) const {
    const std::string bytes = read(offset, kPageBytes);
    return ByteView(bytes).le<uint32_t>(ByteView(bytes).le<uint16_t>(2));
  }

  uint32_t allocate() const {
    uint32_t offset = read_pointer(kFreeListOffset);
    if (offset != 0) {
      write(kFreeListOffset, le_bytes(next_free(offset)));
    } else {
      offset = page_from(size(), kPageBytes);
      store({offset, {}});
    }
    return offset;
  }

  void release(uint32_t offset) const {
    store({offset, {}, read_pointer(kFreeListOffset)});
    write(kFreeListOffset, le_bytes(offset));
  }

  int order_of_keys(std::string_view a, std::string_view b) const {
    return tags_[0].stored_descending ? key_of_entry(b).compare(key_of_entry(a))
                                      : key_of_entry(a).compare(key_of_entry(b));
  }

  static bool ends_at(const Path& path, std::string_view entry) {
    const NtxPage& page = path.back();
    return page.place < page.items.size() && page.items[page.place].entry == entry;
  }

  // To the entry's place in a leaf or, if `stops` and it is met on the way, to the entry itself.
  Path path_to(std::string_view entry, bool stops) const {
    Path path;
    uint32_t offset = read_pointer(kRootOffset);
    do {
      require_depth(path.size());
      NtxPage& page = path.emplace_back(load(offset));
      const auto is_before = [&](const NtxItem& item) {
        const int order = order_of_keys(item.entry, entry);
        return order != 0 ? order < 0 : number_of_entry(item.entry) < number_of_entry(entry);
      };
      page.place = static_cast<size_t>(
          std::find_if_not(page.items.begin(), page.items.end(), is_before) - page.items.begin());
      offset = page.child(page.place);
    } while (offset != 0 && !(stops && ends_at(path, entry)));
    return path;
  }

  // Harbour does not keep equal keys in the order of their records.
  bool search_equal_keys(uint32_t offset, std::string_view entry, Path& path) const {
    require_depth(path.size());
    path.push_back(load(offset));
    for (int order = 0; order <= 0; ++path.back().place) {
      const NtxPage& page = path.back();
      order =
          page.place < page.items.size() ? order_of_keys(page.items[page.place].entry, entry) : 1;
      const uint32_t child = page.child(page.place);
      if (ends_at(path, entry) ||
          (order >= 0 && child != 0 && search_equal_keys(child, entry, path))) {
        return true;
      }
    }
    path.pop_back();
    return false;
  }

  // Moves the lower half to the other page, stores both, and returns the item between them.
  NtxItem split(NtxPage& page, uint32_t lower_offset) const {
    const auto middle = page.at(page.items.size() / 2);
    NtxItem between{lower_offset, middle->entry};
    store({lower_offset, {page.items.begin(), middle}, middle->child});
    page.items.erase(page.items.begin(), middle + 1);
    store(page);
    return between;
  }

  // A page under half full joins a neighbour, and they split again if that is too much.
  void store_or_join(NtxPage& parent, const NtxPage& page) const {
    if (page.items.size() >= most_items_ / 2 || parent.items.empty()) {
      store(page);
      return;
    }
    const auto between = parent.at(parent.place > 0 ? parent.place - 1 : 0);
    NtxPage lower = parent.place > 0 ? load(between->child) : page;
    NtxPage joined = parent.place > 0 ? page : load(parent.child(1));
    lower.items.push_back({lower.last_child, between->entry});
    joined.items.insert(joined.items.begin(), lower.items.begin(), lower.items.end());
    if (joined.items.size() > most_items_) {
      *between = split(joined, lower.offset);
    } else {
      store(joined);
      release(lower.offset);
      parent.items.erase(between);
    }
  }

  void settle(Path& path) const {
    for (; path.size() > 1; path.pop_back()) {
      store_or_join(path[path.size() - 2], path.back());
    }
    if (const NtxPage& root = path[0]; root.items.empty() && root.last_child != 0) {
      write(kRootOffset, le_bytes(root.last_child));
      release(root.offset);
    } else {
      store(root);
    }
  }

  uint16_t counter_ = 0;
  size_t item_bytes_ = 0;
  size_t most_items_ = 0;
};

}  // namespace

// Harbour's large files count in pages.
std::vector<uint64_t> tags_of_compound_ntx(ByteView start, uint64_t file_size) {
  constexpr uint64_t kPage = 1024;
  constexpr uint16_t kCompound = 0x8000;
  constexpr uint16_t kLarge = 0x200;
  constexpr uint16_t kOfClip = 0x9591;
  constexpr size_t kItemBytes = 16;
  const uint16_t signature = start.size() >= kPage ? start.le<uint16_t>(0) : 0;
  if (((signature & ~kLarge) != kCompound && signature != kOfClip) ||
      start.le<uint16_t>(2) >= kPage / kItemBytes) {
    return {};
  }
  std::vector<uint64_t> headers;
  for (size_t tag = 1; tag <= start.le<uint16_t>(2); ++tag) {
    const uint64_t offset =
        start.le<uint32_t>(tag * kItemBytes + 12) * ((signature & kLarge) != 0 ? kPage : 1);
    if (offset == 0 || offset % kPage != 0 || offset >= file_size) {
      return {};
    }
    headers.push_back(offset);
  }
  return headers;
}

std::unique_ptr<IndexFile> open_ntx(std::shared_ptr<Stream> stream, PendingFile* pending) {
  return std::make_unique<NtxFile>(std::move(stream), pending);
}

}  // namespace legacy::dbf
