#include "ext/extension/functions/listings.h"

#include "decoders/catalog/check.h"
#include "decoders/text/text_decoder.h"
#include "decoders/text/utf8.h"
#include "ext/extension/functions/functions.h"
#include "ext/extension/host/values.h"

namespace legacy::ext {
namespace {

// NULL if empty. File names need not be valid UTF-8, but results must be.
OwnedValue text(std::string_view bytes) {
  return bytes.empty()
             ? OwnedValue()
             : OwnedValue(Value::of_text(to_utf8(ByteView(bytes), *Encoding::numbered(65001))));
}

OwnedValue number(uint64_t count) {
  return OwnedValue(Value::of_integer(static_cast<int64_t>(count)));
}

ListingRows table_row(const ListedTable& listed, const Options& options) {
  std::vector<OwnedValue> row = {text(listed.name), text(options.as_typed(listed.path)),
                                 text(listed.format != nullptr ? listed.format->name : "")};
  try {
    const std::shared_ptr<Table> table = listed.open(options);
    const Schema& schema = table->schema();
    const uint64_t records = naming(listed.path, [&] { return table->data_record_count(); });
    row.insert(row.end(),
               {text(schema.dialect), number(records), text(schema.encoding.encoding->name()),
                text(schema.encoding.source_name()), text(schema.modified), OwnedValue()});
  } catch (const Error& error) {
    row.resize(8);
    row.push_back(text(error.what()));
  }
  if (listed.format == nullptr) {
    row.resize(row.size() + 2);
    return {row};
  }
  // A path that is not UTF-8 must keep its bytes.
  const std::string arguments = arguments_of(listed);
  row.emplace_back(is_valid_utf8(arguments) ? Value::of_text(arguments)
                                            : Value::of_blob(ByteView(arguments)));
  row.push_back(text(names_of(options_of(*listed.format))));
  return {row};
}

ListingRows column_rows(const ListedTable& listed, const Options& options) {
  std::shared_ptr<Table> table;
  try {
    table = listed.open(options);
  } catch (const Error&) {
    return {};  // legacy_tables has the error
  }
  ListingRows rows;
  for (const Column& column : table->schema().columns) {
    const bool sized = column.width > 0;
    if (!column.hidden) {
      rows.push_back({text(listed.name), number(rows.size() + 1), text(column.name),
                      text(declared_type(column.type)), text(column.native_type),
                      sized ? number(column.width) : OwnedValue(),
                      sized ? number(column.decimals) : OwnedValue(), text(name_of(column.kind))});
    }
  }
  return rows;
}

ListingRows problem_rows(const ListedTable& listed, const Options& options) {
  ListingRows rows;
  for (const Problem& problem : check_table(listed, options)) {
    rows.push_back({text(listed.name),
                    text(problem.severity == Severity::error ? "error" : "warning"),
                    problem.record ? number(*problem.record + 1) : OwnedValue(),
                    text(problem.column), text(problem.message)});
  }
  return rows;
}

ListingRows passed_over_row(const std::string& path, const std::vector<ListedTable>& tables,
                            const Options& options) {
  const std::optional<std::string> file = first_passed_over(path, tables, options);
  if (!file) {
    return {};
  }
  return {{OwnedValue(), text("warning"), OwnedValue(), OwnedValue(),
           text(concat("subfolders or zips hold tables that were passed over, such as ",
                       options.as_typed(*file), "; recursive=yes reads them too"))}};
}

constexpr Listing kListings[] = {
    {"legacy_tables",
     "name TEXT, path TEXT, module TEXT, dialect TEXT, records INTEGER, encoding TEXT, "
     "encoding_source TEXT, modified TEXT, error TEXT",
     table_row, ", module_arguments HIDDEN, module_options TEXT HIDDEN"},
    {"legacy_columns",
     "table_name TEXT, position INTEGER, name TEXT, type TEXT, native_type TEXT, width INTEGER, "
     "decimals INTEGER",
     column_rows, ", kind TEXT HIDDEN"},
    {"legacy_check",
     "table_name TEXT, severity TEXT, record INTEGER, column_name TEXT, message TEXT", problem_rows,
     "", passed_over_row},
};

}  // namespace

std::span<const Listing> listings() { return kListings; }

}  // namespace legacy::ext
