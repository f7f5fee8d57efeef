#include "decoders/formats/dbf/index/kinds.h"

#include <utility>

#include "decoders/base/ascii.h"
#include "decoders/base/interrupt.h"
#include "decoders/contract/folder.h"
#include "decoders/system/paths.h"
#include "decoders/tree/location.h"

namespace legacy::dbf {
namespace {

constexpr size_t kLongestExpression = 256;

// An NTX's items are eight bytes longer than its keys.
bool has_sizes_of_ntx(ByteView start) {
  return start.size() >= 16 && start.le<uint16_t>(12) == start.le<uint16_t>(14) + 8;
}

std::vector<uint64_t> compound_tags_in(Reader& file) {
  return tags_of_compound_ntx(file.up_to(0, 1024), file.size());
}

bool has_header_of_index(Reader& file) {
  constexpr uint32_t kPage = 512;
  constexpr uint8_t kCompactAndCompound = 0x60;
  if (file.size() < 4 * kPage || file.size() % kPage != 0) {
    return false;
  }
  if (!compound_tags_in(file).empty()) {
    return true;
  }
  const ByteView start = file.at(0, 24);
  const auto is_page = [&](uint32_t offset) {
    return offset >= 2 * kPage && offset % kPage == 0 && offset < file.size();
  };
  return (has_sizes_of_ntx(start) && start.u8(1) == 0 && is_page(start.le<uint32_t>(4)) &&
          start.u8(22) >= ' ') ||
         (is_page(start.le<uint32_t>(0)) && start.le<uint16_t>(12) == 10 &&
          (start.u8(14) & kCompactAndCompound) == kCompactAndCompound);
}

void add_expression_at(Reader& file, uint64_t offset, IndexWords& words) {
  const ByteView text = file.up_to(offset, kLongestExpression).until('\0');
  words.is_index = words.is_index && !trimmed(text.chars()).empty() &&
                   std::none_of(text.chars().begin(), text.chars().end(),
                                [](char c) { return c > 0 && c < '\t'; });
  words.add(text.chars());
}

// Of an MDX and an NSX, the first tag must do.
void add_words_of_other_kind(std::string_view ending, Reader& file, IndexWords& words) {
  constexpr uint64_t kMdxUnit = 512;
  if (ending == "mdx") {
    words.table = lowered(file.at(4, 16).until('\0').chars());
    add_expression_at(
        file, file.at(kMdxUnit + file.at(26, 2).le<uint16_t>(0), 4).le<uint32_t>(0) * kMdxUnit + 24,
        words);
  } else if (ending == "nsx") {
    const uint64_t unit = file.at(0, 1).u8(0) == 'I' ? 1024 : 1;  // Harbour's large kind
    add_expression_at(file, file.at(26, 4).le<uint32_t>(0) * unit + 14, words);
  } else if (ending == "ndx") {
    add_expression_at(file, 24, words);
  } else {
    const auto root = file.at(0, 4).le<uint32_t>(0);
    words.is_index = root != 0 && root % 512 == 0 && root < file.size();
    add_expression_at(file, 16, words);
  }
}

}  // namespace

bool has_ending_of_index(std::string_view path) {
  return lists_word("cdx dcx ntx mdx nsx ndx idx", lowered(extension_of(path)));
}

bool looks_like_index(const std::string& path, Reader& file) {
  return has_ending_of_index(path) ||
         (!is_named_as_backup(path) && !extension_of(path).starts_with("detached") &&
          file_name_of(path).find(".detached.") == std::string_view::npos &&
          has_header_of_index(file));
}

std::optional<IndexKind> kind_of_index(const std::string& path) {
  const std::string extension = lowered(extension_of(path));
  if (lists_word("cdx dcx ntx", extension)) {
    return extension == "ntx" ? IndexKind::ntx : IndexKind::cdx;
  }
  Reader reader(file_stream(path));
  if (lists_word("mdx nsx ndx idx ind idm ain aih", extension) && !has_header_of_index(reader)) {
    return std::nullopt;
  }
  return has_sizes_of_ntx(reader.up_to(0, 16)) || !compound_tags_in(reader).empty()
             ? IndexKind::ntx
             : IndexKind::cdx;
}

void IndexWords::add(std::string_view expression) {
  std::string alias;
  for (std::string_view rest = expression; !rest.empty();) {
    const char first = rest[0];
    if (first == '"' || first == '\'' || first == '[' || first == ':') {
      const size_t end = std::min(rest.find(first == '[' ? ']' : first, 1), rest.size() - 1);
      if (first == ':' && end > 1) {
        fields.emplace_back(rest.substr(1, end - 1));  // dBASE 7's name with spaces
      }
      rest.remove_prefix(end + 1);
      continue;
    }
    const auto length =
        static_cast<size_t>(std::find_if_not(rest.begin(), rest.end(), is_in_word) - rest.begin());
    const std::string_view word = rest.substr(0, length);
    rest = trimmed(rest.substr(std::max<size_t>(length, 1)));
    const std::string name = lowered(word);
    if (first == '.' && rest.size() > 1) {
      const size_t end = rest.find('.');
      rest.remove_prefix(end != std::string_view::npos &&
                                 lists_word("and or not t f y n null", lowered(rest.substr(0, end)))
                             ? end + 1
                             : 0);
    }
    if (word.empty() || is_digit(first) || lists_word("and or not", name)) {
      continue;
    }
    const std::string next = lowered(rest.substr(0, 5));
    if (next.starts_with("->") ||
        (next.starts_with('.') && next != ".and." && !next.starts_with(".or."))) {
      alias = lists_word("field _field", name) ? alias : name;
      rest.remove_prefix(next.starts_with('.') ? 1 : 0);
    } else if (const std::string own = std::exchange(alias, "");
               !own.empty() && own != "m" && own != "memvar") {
      aliases.push_back(own);
      if (!next.starts_with('(')) {
        aliased_fields.emplace_back(word);
      }
    } else if (own.empty() && !next.starts_with('(')) {
      fields.emplace_back(word);
    }
  }
}

EntryCount count_entries(const FoundIndex& index) {
  for (const char padding : {' ', '\0'}) {
    try {
      const auto file =
          (index.kind == IndexKind::ntx ? open_ntx : open_cdx)(file_stream(index.path), nullptr);
      EntryCount count;
      for (Tag& tag : std::span(file->tags()).first(std::min<size_t>(file->tags().size(), 1))) {
        PageClaims claims;
        tag.padding = padding;
        file->walk(tag, claims, [&count](std::string_view entry) {
          may_stop_at(++count.entries);
          count.last_record = std::max(count.last_record, number_of_entry(entry));
        });
      }
      return count;
    } catch (const Error&) {
      continue;
    }
  }
  return {};
}

bool is_index(const FolderFile& file) {
  if (has_ending_of_index(file.path) || file.role != FolderFile::Role::companion) {
    return has_ending_of_index(file.path) &&
           (file.role == FolderFile::Role::unreadable ||
            (file.format != nullptr && file.format->name == "dbf" &&
             file.role == FolderFile::Role::companion));
  }
  return file.format->name == "dbf" && file.is_recognised;
}

IndexWords words_of_index(const std::string& path) {
  constexpr uint8_t kCompact = 0x20;
  IndexWords words;
  try {
    const std::shared_ptr<Stream> stream = file_stream(path);
    Reader file(stream);
    const std::string ending = lowered(extension_of(path));
    std::optional<IndexKind> kind = kind_of_index(path);
    if (!kind && ending == "idx" && (file.at(14, 1).u8(0) & kCompact) != 0) {
      kind = IndexKind::cdx;
    }
    if (!kind) {
      add_words_of_other_kind(ending, file, words);
      return words;
    }
    // Harbour's extended kinds do not open, but have their keys in the usual place.
    if (kind == IndexKind::ntx) {
      const std::vector<uint64_t> tags = compound_tags_in(file);
      if (!tags.empty() || has_sizes_of_ntx(file.at(0, 16))) {
        add_expression_at(file, (tags.empty() ? 0 : tags[0]) + 22, words);
      }
    }
    for (const auto index = (kind == IndexKind::ntx ? open_ntx : open_cdx)(stream, nullptr);
         const Tag& tag : index->tags()) {
      words.add(tag.key);
      words.add(tag.condition);
      words.may_skip_records = words.may_skip_records || tag.unique || !tag.condition.empty();
    }
    words.readable_as = kind;
  } catch (const Error& error) {
    words.is_index = words.is_index && error.fault() != Fault::damaged;
    words.is_known = !words.fields.empty() || !words.aliased_fields.empty();
  }
  return words;
}

}  // namespace legacy::dbf
