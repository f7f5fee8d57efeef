#include "decoders/formats/dbf/read/shapes.h"

#include "decoders/tree/companions.h"
#include "decoders/tree/location.h"

namespace legacy::dbf {

std::optional<uint64_t> shapes_beside(const std::string& table_path) {
  constexpr uint64_t kHeaderBytes = 100;
  constexpr uint64_t kBytesPerShape = 8;
  if (const std::vector<std::string> lists = companions_through_link(table_path, "shx");
      !lists.empty()) {
    const uint64_t size = stamp_of(lists[0]).value_or(FileStamp()).size;
    return (std::max(size, kHeaderBytes) - kHeaderBytes) / kBytesPerShape;
  }
  return companions_through_link(table_path, "shp").empty() ? std::nullopt
                                                            : std::optional<uint64_t>(0);
}

}  // namespace legacy::dbf
