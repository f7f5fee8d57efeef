#include "decoders/formats/dbf/write/neighbours.h"

#include "decoders/base/ascii.h"
#include "decoders/storage/paths.h"
#include "decoders/storage/reader.h"

namespace legacy::dbf {
namespace {

std::vector<std::string> companions(const std::string& table_path, std::string_view extension) {
  std::vector<std::string> found;
  for (const std::string& path : {table_path, real_path(table_path)}) {
    const std::optional<std::string> companion = find_companion(path, extension);
    if (companion && !is_folder(*companion) && real_path(*companion) != real_path(table_path) &&
        (found.empty() || real_path(found[0]) != real_path(*companion))) {
      found.push_back(*companion);
    }
  }
  return found;
}

// DBISAM calls its indexes .idx too. FoxPro's start with the offset of a 512-byte page.
bool belongs_to_dat_file(const std::string& index) {
  if (!equal_ignoring_case(extension_of(index), "idx") || !find_companion(index, "dat")) {
    return false;
  }
  Reader reader(file_stream(index));
  const uint32_t root = reader.size() < 4 ? 0 : reader.at(0, 4).le<uint32_t>(0);
  return root == 0 || root % 512 != 0 || root >= reader.size();
}

}  // namespace

std::vector<std::string> indexes_beside(const std::string& table_path) {
  // A container's index has an extension of its own, and GDAL's and ArcView's come in pairs.
  const char* structural = equal_ignoring_case(extension_of(table_path), "dbc") ? "dcx" : "cdx";
  std::vector<std::string> indexes;
  for (const char* extension :
       {structural, "mdx", "nsx", "ntx", "ndx", "idx", "ind", "idm", "ain", "aih"}) {
    for (std::string& path : companions(table_path, extension)) {
      if (!belongs_to_dat_file(path)) {
        indexes.push_back(std::move(path));
      }
    }
  }
  return indexes;
}

std::optional<uint64_t> shapes_beside(const std::string& table_path) {
  constexpr uint64_t kHeaderBytes = 100;
  constexpr uint64_t kBytesPerShape = 8;
  if (const std::vector<std::string> lists = companions(table_path, "shx"); !lists.empty()) {
    const uint64_t size = stamp_of(lists[0]).value_or(FileStamp()).size;
    return (std::max(size, kHeaderBytes) - kHeaderBytes) / kBytesPerShape;
  }
  return companions(table_path, "shp").empty() ? std::nullopt : std::optional<uint64_t>(0);
}

}  // namespace legacy::dbf
