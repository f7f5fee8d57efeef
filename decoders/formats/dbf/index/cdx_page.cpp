// A leaf stores for each key how much it shares with the one before, how much padding ends it, and
// only the bytes in between. Those fill the page from its end.
#include "decoders/formats/dbf/index/cdx_page.h"

#include <bit>

namespace legacy::dbf {
namespace {

constexpr size_t kBranchHeadBytes = 12;
constexpr size_t kLeafHeadBytes = 24;
constexpr uint16_t kRootFlag = 1;
constexpr uint16_t kLeafFlag = 2;

uint64_t mask_of(size_t bits) { return bits < 64 ? (uint64_t{1} << bits) - 1 : ~uint64_t{0}; }
size_t count_bits_of(const Tag& tag) { return static_cast<size_t>(std::bit_width(tag.key_bytes)); }

struct KeyShape {
  KeyShape(const Tag& tag, std::string_view previous, std::string_view entry) {
    const auto unpadded = [&tag](std::string_view text) {
      text = text.substr(0, tag.key_bytes);
      return text.substr(0, text.find_last_not_of(tag.padding) + 1);
    };
    previous = unpadded(previous);
    const std::string_view key = unpadded(entry);
    shared = static_cast<size_t>(
        std::mismatch(key.begin(), key.end(), previous.begin(), previous.end()).first -
        key.begin());
    own = key.substr(shared);
    padding = tag.key_bytes - key.size();
  }

  size_t shared;
  std::string_view own;
  size_t padding;
};

void unpack_leaf(ByteView bytes, size_t count, CdxPage& page) {
  const size_t number_bits = bytes.u8(20);
  const size_t shared_bits = bytes.u8(21);
  const size_t padding_bits = bytes.u8(22);
  const size_t info_bytes = bytes.u8(23);
  const size_t infos_end = kLeafHeadBytes + count * info_bytes;
  const size_t key_bytes = page.tag->key_bytes;
  bool is_sound =
      count == 0 || (info_bytes >= 1 && info_bytes <= 7 && infos_end <= CdxPage::kBytes &&
                     number_bits + shared_bits + padding_bits == 8 * info_bytes &&
                     bytes.le<uint32_t>(14) == static_cast<uint32_t>(mask_of(number_bits)) &&
                     bytes.u8(18) == mask_of(shared_bits) && bytes.u8(19) == mask_of(padding_bits));
  page.slots.assign(is_sound ? count * page.slot_bytes() : 0, '\0');
  size_t end = CdxPage::kBytes;
  for (size_t index = 0; index < count && is_sound; ++index) {
    const uint64_t info = static_cast<uint64_t>(
        bytes.sub(kLeafHeadBytes + index * info_bytes, info_bytes).signed_le());
    const auto shared = static_cast<size_t>(info >> number_bits & mask_of(shared_bits));
    const auto padding =
        static_cast<size_t>(info >> (number_bits + shared_bits) & mask_of(padding_bits));
    const size_t own = key_bytes - shared - padding;
    is_sound =
        shared + padding <= key_bytes && (index > 0 || shared == 0) && infos_end + own <= end;
    if (is_sound) {
      end -= own;
      char* out = &page.slots[index * page.slot_bytes()];
      out = index > 0 ? std::copy_n(out - page.slot_bytes(), shared, out) : out;
      out =
          std::fill_n(out + bytes.sub(end, own).chars().copy(out, own), padding, page.tag->padding);
      be_bytes(static_cast<uint32_t>(info & mask_of(number_bits))).copy(out, kEntryNumberBytes);
    }
  }
  if (!is_sound || bytes.le<uint16_t>(12) != end - infos_end) {
    fail(Fault::damaged, "the leaf at offset ", page.offset, " contradicts itself");
  }
}

void pack_leaf(const CdxPage& page, std::string& out) {
  const size_t count = page.count();
  uint32_t highest = 0;
  for (size_t index = 0; index < count; ++index) {
    highest = std::max(highest, number_of_entry(page.entry(index)));
  }
  const size_t info_bytes = CdxGauge::info_bytes(*page.tag, highest);
  const size_t count_bits = count_bits_of(*page.tag);
  const size_t number_bits = 8 * info_bytes - 2 * count_bits;
  size_t end = CdxPage::kBytes;
  for (size_t index = 0; index < count; ++index) {
    const KeyShape shape(*page.tag, index > 0 ? page.entry(index - 1) : "", page.entry(index));
    const uint64_t info = number_of_entry(page.entry(index)) |
                          uint64_t{shape.shared} << number_bits |
                          uint64_t{shape.padding} << (number_bits + count_bits);
    overwrite(out, kLeafHeadBytes + index * info_bytes,
              {reinterpret_cast<const char*>(&info), info_bytes});
    overwrite(out, end -= shape.own.size(), shape.own);
  }
  const auto byte = [](uint64_t number) { return static_cast<char>(number); };
  overwrite(out, 12,
            concat(le_bytes(static_cast<uint16_t>(end - kLeafHeadBytes - count * info_bytes)),
                   le_bytes(static_cast<uint32_t>(mask_of(number_bits))), byte(mask_of(count_bits)),
                   byte(mask_of(count_bits)), byte(number_bits), byte(count_bits), byte(count_bits),
                   byte(info_bytes)));
}

}  // namespace

CdxPage::CdxPage(const Tag& owner, uint32_t place, ByteView bytes)
    : tag(&owner),
      offset(place),
      is_leaf((bytes.u8(0) & kLeafFlag) != 0),
      is_root((bytes.u8(0) & kRootFlag) != 0),
      left(bytes.le<uint32_t>(kLeftOffset)),
      right(bytes.le<uint32_t>(kRightOffset)) {
  const size_t count = bytes.le<uint16_t>(2);
  if ((count == 0 && !(is_leaf && is_root)) ||
      (!is_leaf && !bytes.holds(kBranchHeadBytes, count * slot_bytes()))) {
    fail(Fault::damaged, "the page at offset ", offset, " cannot hold ", count, " entries");
  }
  if (is_leaf) {
    unpack_leaf(bytes, count, *this);
  } else {
    slots = bytes.sub(kBranchHeadBytes, count * slot_bytes()).chars();
  }
}

size_t CdxPage::lower_bound(std::string_view wanted) const {
  size_t first = 0;
  for (size_t end = count(); first < end;) {
    const size_t middle = (first + end) / 2;
    if (entry(middle) < wanted) {
      first = middle + 1;
    } else {
      end = middle;
    }
  }
  return first;
}

bool CdxPage::fits() const {
  CdxGauge gauge(*tag, is_leaf);
  for (size_t index = 0; index < count(); ++index) {
    if (!gauge.add(index > 0 ? entry(index - 1) : "", entry(index))) {
      return false;
    }
  }
  return true;
}

std::string CdxPage::bytes() const {
  std::string out =
      concat(le_bytes(static_cast<uint16_t>((is_root ? kRootFlag : 0) | (is_leaf ? kLeafFlag : 0))),
             le_bytes(static_cast<uint16_t>(count())), le_bytes(left), le_bytes(right));
  out.resize(kBytes);
  if (is_leaf) {
    pack_leaf(*this, out);
  } else {
    overwrite(out, kBranchHeadBytes, slots);
  }
  return out;
}

bool CdxGauge::add(std::string_view previous, std::string_view entry) {
  ++count_;
  if (!is_leaf_) {
    return kBranchHeadBytes + count_ * (entry.size() + 4) <= CdxPage::kBytes;
  }
  own_bytes_ += KeyShape(*tag_, previous, entry).own.size();
  highest_number_ = std::max(highest_number_, number_of_entry(entry));
  return kLeafHeadBytes + count_ * info_bytes(*tag_, highest_number_) + own_bytes_ <=
         CdxPage::kBytes;
}

// Never under three, which all readers know.
size_t CdxGauge::info_bytes(const Tag& tag, uint32_t highest_number) {
  return std::max<size_t>(
      (2 * count_bits_of(tag) + static_cast<size_t>(std::bit_width(highest_number)) + 7) / 8, 3);
}

}  // namespace legacy::dbf
