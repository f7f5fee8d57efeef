#include "decoders/formats/dbf/owners/finding.h"

#include "decoders/base/ascii.h"
#include "decoders/formats/dbf/read/options.h"
#include "decoders/streams/reader.h"
#include "decoders/system/paths.h"
#include "decoders/tree/companions.h"
#include "decoders/tree/location.h"

namespace legacy::dbf {
namespace {

// DBISAM calls its indexes .idx too. FoxPro's start with the offset of a 512-byte page.
bool belongs_to_dat_file(const std::string& index) {
  if (!equal_ignoring_case(extension_of(index), "idx") || !find_companion(index, "dat")) {
    return false;
  }
  Reader reader(file_stream(index));
  const uint32_t root = reader.size() < 4 ? 0 : reader.at(0, 4).le<uint32_t>(0);
  return root == 0 || root % 512 != 0 || root >= reader.size();
}

// True if another DBF has a better claim to the index by its name: by its ending, or by its case.
bool has_nearer_table(const std::string& index, const std::string& table_path) {
  const auto is_another = [&](const std::string& path) {
    const std::optional<FileStamp> stamp = stamp_of(path);
    return stamp && stamp->kind == FileStamp::Kind::regular && stamp->id != id_of(table_path);
  };
  if (!lists_word("dbf dbc", lowered(extension_of(table_path)))) {
    const std::optional<std::string> live =
        find_companion(index, equal_ignoring_case(extension_of(index), "dcx") ? "dbc" : "dbf");
    return live && is_another(*live);
  }
  const std::string stem = join_path(folder_of(index), stem_of(index));
  return stem_of(index) != stem_of(table_path) &&
         (is_another(stem + ".dbf") || is_another(stem + ".DBF"));
}

// detach_index=yes would rename it unread.
void require_no_data_file(const std::string& path, const std::string& name) {
  if (lists_word("dbf dbc dbt dct fpt smt cpg shp shx", lowered(extension_of(path)))) {
    fail(Fault::usage, "indexes= names ", name, ", which holds data and is no index");
  }
}

// Nothing for one that an earlier write has set aside.
std::optional<std::string> named_index(const std::string& table_path, const std::string& name,
                                       const Options& options) {
  const bool is_absolute = !root_of(name).empty();
  const std::string beside = join_path(folder_of(table_path), name);
  for (const std::string& path :
       {is_absolute ? name : beside, is_absolute ? name : options.base_folder + name}) {
    if (const auto found = stamp_of(path) ? path : find_companion(path, extension_of(path))) {
      require_no_data_file(*found, name);
      return absolute_path(*found);
    }
    if (find_companion(path + ".detached", "detached")) {
      return std::nullopt;
    }
  }
  fail(Fault::usage, "indexes= names ", name, ", but there is no such file");
}

}  // namespace

std::vector<std::string> listed_indexes(const std::string& table_path, const Options& options) {
  std::vector<std::string> paths;
  const std::string list = options.value(kIndexes).value_or("");
  for (size_t start = 0; start < list.size();) {
    const size_t end = std::min(list.find(',', start), list.size());
    if (const std::string name(trimmed(std::string_view(list).substr(start, end - start)));
        !name.empty()) {
      if (const std::optional<std::string> path = named_index(table_path, name, options)) {
        paths.push_back(*path);
      }
    }
    start = end + 1;
  }
  return paths;
}

std::vector<FoundIndex> find_named_indexes(const std::string& table_path, const Options& options) {
  std::vector<FoundIndex> indexes;
  const auto add = [&](const std::string& path) {
    const FileId id = id_of(path);
    const auto is_same = [&](const std::string& other) { return id_of(other) == id; };
    if (is_same(table_path) || indexes.size() == kMaxIndexFiles) {
      fail(Fault::usage, "indexes= names the table itself, or more than ", kMaxIndexFiles,
           " files");
    }
    if (std::none_of(indexes.begin(), indexes.end(),
                     [&](const FoundIndex& each) { return is_same(each.path); })) {
      indexes.push_back({path, naming(path, [&] { return kind_of_index(path); })});
    }
  };
  // A container's index has an extension of its own, and GDAL's and ArcView's come in pairs.
  const char* structural = equal_ignoring_case(extension_of(table_path), "dbc") ? "dcx" : "cdx";
  for (const char* extension :
       {structural, "mdx", "nsx", "ntx", "ndx", "idx", "ind", "idm", "ain", "aih"}) {
    for (const std::string& path : companions_through_link(table_path, extension)) {
      if (!belongs_to_dat_file(path) && !has_nearer_table(path, table_path)) {
        add(path);
      }
    }
  }
  for (const std::string& path : listed_indexes(table_path, options)) {
    add(path);
  }
  return indexes;
}

}  // namespace legacy::dbf
