#include "decoders/formats/dbf/structure/placing.h"

#include "decoders/base/ascii.h"
#include "decoders/base/interrupt.h"
#include "decoders/formats/dbf/owners/finding.h"
#include "decoders/formats/dbf/owners/judge.h"
#include "decoders/formats/dbf/read/neighbours.h"
#include "decoders/system/file.h"
#include "decoders/system/paths.h"
#include "decoders/tree/folder_names.h"
#include "decoders/tree/location.h"

namespace legacy::dbf {
namespace {

// Whose a folder's index files are. Writing asks that for one table, and reads every entry. A
// listing asks for all, so it goes file by file.
struct Placing {
  std::multimap<FileId, std::string> by_table;
  std::multimap<FileId, std::string> warnings;  // the table that asked first has those of no table
};

// Its program opens it together with the table of its name.
bool is_structural(const FolderFile& index) {
  return !index.table.empty() && lists_word("cdx dcx mdx nsx", lowered(extension_of(index.path)));
}

bool may_hold_indexes(const std::string& folder) {
  const std::shared_ptr<const FolderNames> known = names_in(folder);
  return std::any_of(known->names.begin(), known->names.end(), [](const std::string& name) {
    return !lists_word("dbf dbt fpt dbc dct cpg shp shx prj", lowered(extension_of(name)));
  });
}

Placing place_indexes(const DbfTable& asking) {
  const std::string& path = asking.files().path;
  const std::shared_ptr<Folder> folder =
      may_hold_indexes(folder_of(path)) ? folder_around(path, asking.options(), true) : nullptr;
  Placing placing;
  if (!folder) {
    return placing;
  }
  const std::string no_table;
  const Options options{.open_files = asking.options().open_files};
  Judge judge(no_table, options, *folder);
  for (const FolderFile& file : folder->files()) {
    may_stop();
    // A container is no table here, so its own index is nobody's.
    if (!is_index(file) || lowered(extension_of(file.path)) == "dcx") {
      continue;
    }
    const std::vector<std::string> owners =
        is_structural(file) ? std::vector{file.table} : judge.likely_owners(file);
    if (owners.size() == 1) {
      placing.by_table.emplace(id_of(owners[0]), file.path);
      continue;
    }
    const std::string warning =
        concat("the index ", file_name_of(file.path), " is left out, since it fits ",
               owners.empty() ? "no table"
                              : concat("several tables, such as ", file_name_of(owners[0]), " and ",
                                       file_name_of(owners[1])));
    for (const std::string& table : owners.empty() ? std::vector{path} : owners) {
      placing.warnings.emplace(id_of(table), warning);
    }
  }
  return placing;
}

}  // namespace

std::vector<std::string> index_files_of(const DbfTable& table, Structure& structure,
                                        StructureInquiry& inquiry) {
  const std::string& path = table.files().path;
  std::vector<std::string> files;
  // A link's indexes may lie beside what it leads to.
  if (table.options().value(kIndexes) || !names_in(folder_of(path))->is_listable ||
      join_path(folder_of(real_path(path)), "") != join_path(real_path(folder_of(path)), "")) {
    for (const FoundIndex& index : find_named_indexes(path, table.options())) {
      files.push_back(index.path);
    }
    return files;
  }
  const Placing& placing = inquiry.shared(folder_of(path), [&] { return place_indexes(table); });
  const auto take = [id = id_of(path)](const auto& all, std::vector<std::string>& own) {
    const auto [first, last] = all.equal_range(id);
    std::for_each(first, last, [&](const auto& each) { own.push_back(each.second); });
  };
  take(placing.warnings, structure.warnings);
  take(placing.by_table, files);
  std::stable_partition(files.begin(), files.end(), [](const std::string& file) {
    return lists_word("cdx mdx", lowered(extension_of(file)));
  });
  return files;
}

}  // namespace legacy::dbf
