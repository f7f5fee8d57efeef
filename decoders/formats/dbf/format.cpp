#include "decoders/formats/dbf/format.h"

#include "decoders/formats/dbf/read/container.h"
#include "decoders/formats/dbf/read/table.h"
#include "decoders/formats/dbf/write/editor.h"
#include "decoders/formats/dbf/write/new_table.h"
#include "decoders/storage/paths.h"

namespace legacy::dbf {
namespace {

std::vector<TableEntry> list(const std::string& path, const Options& options) {
  Reader reader(file_stream(File(path, File::Access::read)));
  if (is_container(read_header(reader))) {
    return list_container(path, options);
  }
  return {{std::string(stem_of(path)), path, {}, {}}};
}

std::vector<std::string> create(const std::string& path, const Options& options) {
  const Dialect& dialect = dialect_named(options.dialect);
  return NewTable(path, dialect, parse_columns(options.columns, dialect), options).publish();
}

}  // namespace

constexpr Format kFormat = {
    "dbf",          "a DBF table",
    "dbf dbc",      "deleted numbers memo long_names container mode detach_index columns dialect",
    looks_like_dbf, open_as<DbfTable>,
    list,           begin_editing,
    create,
};

}  // namespace legacy::dbf
