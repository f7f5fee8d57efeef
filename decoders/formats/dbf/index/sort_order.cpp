#include "decoders/formats/dbf/index/sort_order.h"

#include <map>

#include "decoders/base/ascii.h"
#include "decoders/base/interrupt.h"
#include "decoders/formats/dbf/index/kinds.h"
#include "decoders/formats/dbf/read/neighbours.h"
#include "decoders/tree/location.h"

namespace legacy::dbf {
namespace {

using Doubt = SortOrder::Doubt;

Doubt shown_by_tag(IndexFile& file, const Tag& tag) {
  Doubt shown = Doubt::none;
  std::string last;
  PageClaims claims;
  file.walk(tag, claims, [&](std::string_view entry) {
    may_stop();
    const std::string_view key = key_of_entry(entry);
    if (!last.empty() && (tag.stored_descending ? last < key : last > key)) {
      shown = std::max(shown, doubt_about(last, key));
    }
    last = key;
  });
  return shown;
}

// Only its table tells whether a CDX's tag holds text, and so how it is padded. Keys of any other
// type are in order with the right padding.
Doubt shown_by_index(const std::string& path) {
  Doubt shown = Doubt::none;
  try {
    const std::optional<IndexKind> kind = kind_of_index(path);
    if (!kind) {
      return shown;
    }
    for (const auto file =
             (kind == IndexKind::ntx ? open_ntx : open_cdx)(file_stream(path), nullptr);
         Tag tag : file->tags()) {
      if (!tag.refusal.empty() || !tag.collation.empty()) {
        continue;
      }
      const auto shown_with = [&](char padding) {
        tag.padding = padding;
        try {
          return std::optional(shown_by_tag(*file, tag));
        } catch (const Error&) {
          return std::optional<Doubt>();
        }
      };
      if (const Doubt as_text = shown_with(' ').value_or(Doubt::none);
          as_text != Doubt::none && (kind == IndexKind::ntx || shown_with('\0') != Doubt::none)) {
        shown = std::max(shown, as_text);
      }
    }
  } catch (const Error&) {
    return shown;
  }
  return shown;
}

// By the files' paths.
struct OrderFindings {
  struct OfIndex {
    FileStamp stamp;
    Doubt shown = Doubt::none;
  };

  std::map<std::string, OfIndex> indexes;
};

}  // namespace

// Every known order puts the space before the digits, and those before the letters of one case.
SortOrder::Doubt doubt_about(std::string_view a, std::string_view b) {
  const auto [first, second] = std::mismatch(a.begin(), a.end(), b.begin());
  if (first == a.end()) {
    return Doubt::none;
  }
  const auto [low, high] =
      std::minmax({static_cast<uint8_t>(*first), static_cast<uint8_t>(*second)});
  if (high >= 0x80 && low >= 'A') {
    return Doubt::letters_beyond_ascii;
  }
  const auto is_plain = [](char c) { return c == ' ' || is_digit(c) || is_letter(c); };
  const bool is_alike = is_plain(*first) && is_plain(*second) &&
                        (!is_letter(*first) || !is_letter(*second) ||
                         (lower(*first) == *first) == (lower(*second) == *second));
  return is_alike ? Doubt::none : Doubt::all_but_plain;
}

SortOrder::Doubt SortOrder::shown_by_neighbours() {
  if (shown_) {
    return *shown_;
  }
  Doubt shown = Doubt::none;
  if (const std::shared_ptr<Folder> folder = folder_around(path_, options_)) {
    const std::vector<FileStamp> ours =
        OpenFiles::find(options_.open_files.get(), path_)->verification().stamps;
    auto& known = folder->findings<OrderFindings>().indexes;
    for (const FolderFile& file : folder->files()) {
      if (!is_index(file)) {
        continue;
      }
      OrderFindings::OfIndex& index = known[file.path];
      const bool is_verified = std::any_of(ours.begin(), ours.end(), [&](const FileStamp& stamp) {
        return stamp.id == file.stamp.id;
      });
      if (index.stamp != file.stamp && !is_verified) {
        index = {file.stamp, shown_by_index(file.path)};
      }
      shown = std::max(shown, index.shown);
    }
  }
  return *(shown_ = shown);
}

// Reading all the indexes of a folder costs more than looking at the places of a few keys.
bool SortOrder::is_in_question(const TagKeys& keys) {
  constexpr uint64_t kFewChanges = 1000;
  const Tag& tag = keys.tag();
  if (!keys.is_text() || keys.scope().program) {
    return false;
  }
  return tag.may_be_national || tag.is_harbours ||
         (tag.collation.empty() &&
          ((!shown_ && ++changes_ <= kFewChanges) || shown_by_neighbours() != Doubt::none));
}

bool SortOrder::is_certain(const TagKeys& keys, std::string_view a, std::string_view b) {
  const Tag& tag = keys.tag();
  const Doubt needed = keys.is_text() && !keys.scope().program ? doubt_about(a, b) : Doubt::none;
  const Doubt own = tag.may_be_national ? Doubt::all_but_plain
                    : tag.is_harbours   ? Doubt::letters_beyond_ascii
                                        : Doubt::none;
  return needed == Doubt::none ||
         (own < needed && (!tag.collation.empty() || shown_by_neighbours() < needed));
}

bool SortOrder::may_change_case_otherwise(const TagKeys& keys, std::string_view key) {
  return keys.changes_case() && keys.is_text() && !is_ascii(key) && !keys.scope().program &&
         keys.tag().collation.empty() && !keys.tag().may_be_national &&
         shown_by_neighbours() != Doubt::none;
}

}  // namespace legacy::dbf
