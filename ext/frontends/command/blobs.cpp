#include "ext/frontends/command/blobs.h"

#include "decoders/base/bytes.h"
#include "ext/frontends/support/errors.h"
#include "ext/frontends/support/system.h"

namespace frontend {
namespace {

using legacy::ByteView;
using namespace std::string_view_literals;

struct Content {
  std::string_view ending;  // empty if it is not recognised
  ByteView bytes;
};

// Only kinds that open as a picture or a document. A bitmap may be followed by padding.
Content recognised(ByteView bytes) {
  constexpr std::pair<std::string_view, std::string_view> kMarks[] = {
      {"\x89PNG\r\n", "png"},      {"GIF87a", "gif"},  {"GIF89a", "gif"},
      {"\xFF\xD8\xFF", "jpg"},     {"II*\0"sv, "tif"}, {"MM\0*"sv, "tif"},
      {"\xD7\xCD\xC6\x9A", "wmf"}, {"%PDF-", "pdf"},   {"{\\rtf", "rtf"}};
  for (const auto& [mark, ending] : kMarks) {
    if (bytes.chars().starts_with(mark)) {
      return {ending, bytes};
    }
  }
  const bool is_bitmap = bytes.size() > 26 && bytes.chars().starts_with("BM") &&
                         bytes.le<uint32_t>(14) >= 12 && bytes.le<uint32_t>(14) <= 124 &&
                         bytes.le<uint32_t>(10) < bytes.size();
  return {is_bitmap ? "bmp" : "", bytes};
}

// Takes a length of four bytes off the front, and then so many.
ByteView take_sized(ByteView& bytes) {
  const ByteView piece = bytes.sub(4, bytes.le<uint32_t>(0));
  bytes = bytes.from(4 + piece.size());
  return piece;
}

// An embedded object of OLE 1 has its class, two names and its data, and then a preview. The data
// of a Package has two names, four bytes, a path, and then the file.
Content inside_ole_object(ByteView object) {
  const std::string_view kind = take_sized(object).until('\0').chars();
  take_sized(object);
  take_sized(object);
  ByteView data = take_sized(object);
  if (kind == "Package") {
    data = data.from(2);
    for (int name = 0; name < 2; ++name) {
      data = data.from(data.until('\0').size() + 1);
    }
    data = data.from(4);
    take_sized(data);
    data = take_sized(data);
  }
  Content content = recognised(data);
  if (content.ending == "bmp" && data.holds(0, data.le<uint32_t>(2)) &&
      data.from(data.le<uint32_t>(2)).size() < 64) {
    content.bytes = data.head(data.le<uint32_t>(2));
  }
  return content;
}

Content content_of(ByteView blob) try {
  constexpr std::string_view kEmbeddedObject = "\1\5\0\0\2\0\0\0"sv;
  constexpr size_t kLongestWrapper = 512;
  if (const Content whole = recognised(blob); !whole.ending.empty()) {
    return whole;
  }
  if (const size_t at = blob.head(kLongestWrapper).chars().find(kEmbeddedObject);
      at != std::string_view::npos) {
    return inside_ole_object(blob.from(at + kEmbeddedObject.size()));
  }
  // Borland's header for a picture, which its dBASE writes too.
  return blob.chars().starts_with("\1\0\0\1"sv) && blob.le<uint32_t>(4) == blob.size() - 8
             ? recognised(blob.from(8))
             : Content();
} catch (const legacy::Error&) {
  return {};  // it only looked like a wrapper
}

// OUT may make the folder meanwhile, so whether it is free is settled here.
std::filesystem::path free_folder(const std::string& text, bool may_replace) {
  const std::filesystem::path path = path_of(text);
  if (std::filesystem::exists(path) && !std::filesystem::is_directory(path)) {
    throw WrongCall("--blobs needs a folder, and " + text + " is a file");
  }
  if (!may_replace && std::filesystem::exists(path) && !std::filesystem::is_empty(path)) {
    require_absent(path);
  }
  return path.has_filename() ? path : path.parent_path();
}

}  // namespace

BlobFolder::BlobFolder(const std::string& path, bool may_replace)
    : start_of_paths_(path + (path_of(path).has_filename() ? "/" : "")),
      draft_(free_folder(path, may_replace), true, Draft::Parents::made) {
  std::filesystem::create_directory(draft_.path());
}

std::string BlobFolder::save(const std::string& table, const std::string& column, int64_t record,
                             std::string_view blob) {
  std::string& stem = stems_[{table, column}];
  stem = stem.empty() ? names_.claim(safe_file_name(table + '_' + column)) : stem;
  const Content content = content_of(ByteView(blob));
  const std::string name =
      legacy::concat(stem, '-', record, '.', content.ending.empty() ? "bin" : content.ending);
  Output file(draft_.path() / path_of(name));
  file.pending = content.ending.empty() ? blob : content.bytes.chars();
  file.close();
  return start_of_paths_ + name;
}

}  // namespace frontend
