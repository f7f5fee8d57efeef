#include "decoders/formats/dbf/structure/tag_headers.h"

#include "decoders/base/ascii.h"
#include "decoders/base/limits.h"
#include "decoders/formats/dbf/index/kinds.h"
#include "decoders/system/paths.h"
#include "decoders/text/text_decoder.h"
#include "decoders/tree/location.h"

namespace legacy::dbf {
namespace {

using IndexRole = DeclaredIndex::Kind;

std::string stored_text_at(Reader& file, uint64_t offset, uint64_t room) {
  return std::string(trimmed(file.up_to(offset, room).until('\0').chars()));
}

std::vector<DeclaredIndex> tags_of_mdx(Reader& file) {
  constexpr uint64_t kUnit = 512;
  constexpr uint8_t kDescending = 0x08;
  constexpr uint8_t kDistinct = 0x20;
  constexpr uint8_t kPrimary = 0x80;
  const uint32_t entry_bytes = file.at(26, 1).u8(0);
  const uint32_t count = file.at(28, 2).le<uint16_t>(0);
  if (entry_bytes < 32 || count > kMaxTagsInFile) {
    fail(Fault::damaged, "its header describes no MDX index");
  }
  const bool is_level7 = entry_bytes > 32;
  std::vector<DeclaredIndex> tags;
  for (uint64_t number = 1; number <= count; ++number) {
    const uint64_t entry = kUnit + number * entry_bytes;
    const uint64_t header = file.at(entry, 4).le<uint32_t>(0) * kUnit;
    const uint8_t flags = file.at(header + 8, 1).u8(0);
    const bool has_filter = file.at(header + 245, 1).u8(0) != 0;
    tags.push_back({.name = stored_text_at(file, entry + 4, is_level7 ? 33 : 11),
                    .kind = !is_level7                 ? IndexRole::index
                            : (flags & kPrimary) != 0  ? IndexRole::primary
                            : (flags & kDistinct) != 0 ? IndexRole::unique
                                                       : IndexRole::index,
                    .expression = stored_text_at(file, header + 24, 221),
                    .filter = has_filter ? stored_text_at(file, header + 762, 221) : "",
                    .descending = (flags & kDescending) != 0});
  }
  return tags;
}

std::vector<DeclaredIndex> tags_of(IndexFile& file, bool is_visual_foxpro) {
  std::vector<DeclaredIndex> tags;
  for (const Tag& tag : file.tags()) {
    const bool is_key = is_visual_foxpro && tag.candidate && !tag.is_harbours;
    tags.push_back({.name = tag.name,
                    .kind = is_key ? IndexRole::unique : IndexRole::index,
                    .expression = tag.key,
                    .filter = tag.condition,
                    .descending = tag.stored_descending || tag.read_backwards,
                    .ignores_case = !tag.collation.empty()});
  }
  return tags;
}

std::vector<DeclaredIndex> stored_tags(const std::string& path, bool is_visual_foxpro) {
  constexpr uint8_t kHasFilter = 0x08;
  constexpr uint8_t kCompact = 0x20;
  const std::string ending = lowered(extension_of(path));
  const std::shared_ptr<Stream> stream = file_stream(path);
  Reader file(stream);
  const std::optional<IndexKind> kind = kind_of_index(path);
  if (kind || (ending == "idx" && (file.at(14, 1).u8(0) & kCompact) != 0)) {
    return tags_of(*(kind == IndexKind::ntx ? open_ntx : open_cdx)(stream, nullptr),
                   is_visual_foxpro);
  }
  if (ending == "mdx") {
    return tags_of_mdx(file);
  }
  if (ending == "ndx") {
    return {{.expression = stored_text_at(file, 24, 488)}};
  }
  if (ending != "idx") {
    fail(Fault::unsupported, "indexes of its kind are not read");
  }
  const bool has_filter = (file.at(14, 1).u8(0) & kHasFilter) != 0;
  return {{.expression = stored_text_at(file, 16, 220),
           .filter = has_filter ? stored_text_at(file, 236, 220) : ""}};
}

}  // namespace

std::vector<DeclaredIndex> read_tag_headers(const std::string& path, const Encoding& encoding,
                                            bool is_visual_foxpro) {
  std::vector<DeclaredIndex> tags = stored_tags(path, is_visual_foxpro);
  for (DeclaredIndex& tag : tags) {
    if (tag.expression.empty() || std::any_of(tag.expression.begin(), tag.expression.end(),
                                              [](char c) { return c > 0 && c < '\t'; })) {
      fail(Fault::damaged, "it has a key that is no expression");
    }
    for (std::string* text : {&tag.name, &tag.expression, &tag.filter}) {
      *text = to_utf8(ByteView(*text), encoding);
    }
    tag.name = tag.name.empty() ? stem_of(path) : tag.name;
    tag.file = path;
  }
  return tags;
}

}  // namespace legacy::dbf
