#include "decoders/formats/dbf/read/shapes.h"

#include "decoders/base/interrupt.h"
#include "decoders/streams/reader.h"
#include "decoders/tree/companions.h"
#include "decoders/tree/location.h"

namespace legacy::dbf {
namespace {

constexpr uint64_t kShapeHeaderBytes = 100;

}  // namespace

std::optional<uint64_t> shapes_beside(const std::string& table_path) {
  constexpr uint64_t kBytesPerShape = 8;
  if (const std::vector<std::string> lists = companions_through_link(table_path, "shx");
      !lists.empty()) {
    const uint64_t size = stamp_of(lists[0]).value_or(FileStamp()).size;
    return (std::max(size, kShapeHeaderBytes) - kShapeHeaderBytes) / kBytesPerShape;
  }
  return companions_through_link(table_path, "shp").empty() ? std::nullopt
                                                            : std::optional<uint64_t>(0);
}

// Each shape starts with its number, and then its length in pairs of bytes.
std::optional<uint64_t> count_shapes(const std::string& table_path) {
  constexpr uint32_t kFileCode = 9994;
  const std::vector<std::string> shapes = companions_through_link(table_path, "shp");
  if (!companions_through_link(table_path, "shx").empty() || shapes.empty()) {
    return shapes_beside(table_path);
  }
  try {
    Reader file(file_stream(shapes[0]));
    if (file.at(0, 4).be<uint32_t>(0) != kFileCode) {
      return std::nullopt;
    }
    uint64_t count = 0;
    for (uint64_t offset = kShapeHeaderBytes; offset < file.size(); may_stop_at(++count)) {
      offset += 8 + 2 * uint64_t{file.at(offset, 8).be<uint32_t>(4)};
    }
    return count;
  } catch (const Error&) {
    return std::nullopt;
  }
}

}  // namespace legacy::dbf
