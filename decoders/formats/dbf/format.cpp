#include "decoders/formats/dbf/format.h"

#include "decoders/formats/dbf/index/kinds.h"
#include "decoders/formats/dbf/read/container.h"
#include "decoders/formats/dbf/structure/described_table.h"
#include "decoders/formats/dbf/structure/visual_foxpro.h"
#include "decoders/formats/dbf/write/editor.h"
#include "decoders/formats/dbf/write/exporter.h"
#include "decoders/formats/dbf/write/new_table.h"
#include "decoders/system/paths.h"
#include "decoders/tree/location.h"

namespace legacy::dbf {
namespace {

constexpr const Option* kOptions[] = {&kDeleted,   &kNumbers, &kMemo,        &kLongNames,
                                      &kContainer, &kMode,    &kDetachIndex, &kIndexes,
                                      &kColumns,   &kDialect, &kProgram};

std::vector<TableEntry> list(const std::string& path, const Options& options) {
  Reader reader(file_stream(path));
  if (is_container(read_header(reader))) {
    return list_container(path, options);
  }
  return {{std::string(stem_of(path)), path, {}, {}}};
}

std::vector<std::string> create(const std::string& path, const Options& options) {
  const Dialect& dialect = dialect_to_write(options);
  return NewTable(path, dialect, parse_columns(options.value(kColumns).value_or(""), dialect),
                  options)
      .publish();
}

}  // namespace

constexpr Format kFormat = {
    .name = "dbf",
    .description = "a DBF table",
    .extensions = "dbf dbc",
    .options = kOptions,
    .recognises = looks_like_dbf,
    .open = open_as<DescribedTable>,
    .list = list,
    .describe_file = describe_container,
    .begin_writing = begin_editing,
    .create = create,
    .begin_export = begin_export,
    .ending = "dbf",
    .resembles = starts_like_dbf,
    .companions =
        "dbt fpt smt tbk dct sct vct frt mnt pjt lbt cpg cdx dcx mdx nsx ntx ndx idx ind idm ain "
        "aih shp shx prj sbn sbx qix",
    .recognises_companion = looks_like_index,
};

}  // namespace legacy::dbf
