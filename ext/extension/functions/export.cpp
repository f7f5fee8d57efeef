#include "decoders/base/ascii.h"
#include "decoders/catalog/formats.h"
#include "decoders/system/paths.h"
#include "decoders/tree/location.h"
#include "ext/extension/functions/functions.h"
#include "ext/extension/functions/result_columns.h"
#include "ext/extension/host/values.h"
#include "ext/extension/table/table.h"

namespace legacy::ext {
namespace {

constexpr std::pair<std::string_view, std::string_view> kOtherFormats[] = {
    {"csv xlsx sql parquet jsonl vcf ics", "`sqlite-legacy convert` writes that"},
    {"tsv txt json html xml", "the sqlite3 shell writes text: choose a .mode, then .once FILE"},
    {"sqlite sqlite3 db db3", "use legacy_import, or `sqlite-legacy convert`"},
    {"fdb pdb", "create a table USING fdb or palmdb with columns=, and INSERT into it"},
    {"xls ods gpkg shp zip mdb accdb", "that format cannot be written"},
};

void require_own_format(const std::string& path, bool minds_ending) {
  if (!Location(path).can_be_written()) {
    fail(Fault::read_only, "a zip is read-only");
  }
  for (const auto& [extensions, advice] : kOtherFormats) {
    if (minds_ending && lists_word(extensions, lowered(extension_of(path)))) {
      fail(Fault::usage, "legacy_export writes only DBF, not .", extension_of(path), "; ", advice);
    }
  }
}

}  // namespace

int64_t export_query(Connection& connection, SqlValues values) {
  const Format& format = export_format();
  KnownOptions known = options_of(format);
  std::erase_if(known, [](const Option* option) {
    return option->scope != Option::Scope::new_file && option != &kEncoding;
  });
  known.push_back(&kAdapt);
  Options options = options_from(options_argument(values, 2), known);
  const std::string path =
      connection.locate(text_argument(values[0], "the path"), nullptr, options);
  naming_file(path, [&] { require_own_format(path, !options.is_on(kAdapt)); });
  Statement query = connection.prepare(text_argument(values[1], "the query"));
  const int count = sqlite3_column_count(query.get());
  if (count == 0 || sqlite3_stmt_readonly(query.get()) == 0) {
    fail(Fault::usage, "legacy_export needs a query that only reads, such as a SELECT");
  }
  const std::vector<Column> columns = columns_of_result(connection, query);
  return naming_file(path, [&] {
    const std::unique_ptr<Exporter> exporter = format.begin_export(path, options, columns);
    std::vector<Value> row(columns.size());
    while (query.step()) {
      for (int column = 0; column < count; ++column) {
        row[static_cast<size_t>(column)] = query.column(column);
      }
      exporter->add(row);
    }
    return static_cast<int64_t>(exporter->finish());
  });
}

}  // namespace legacy::ext
