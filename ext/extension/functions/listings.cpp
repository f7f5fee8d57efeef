#include "ext/extension/functions/listings.h"

#include "decoders/base/interrupt.h"
#include "decoders/catalog/account.h"
#include "decoders/catalog/check.h"
#include "decoders/catalog/describer.h"
#include "decoders/catalog/remarks.h"
#include "decoders/text/utf8.h"
#include "decoders/tree/glob.h"
#include "decoders/tree/location.h"
#include "ext/extension/functions/destination.h"
#include "ext/extension/host/values.h"

namespace legacy::ext {
namespace {

// Calls `rows_for` with each table in turn, after giving the `first` rows.
template <class RowsFor>
RowSource table_by_table(std::vector<ListedTable> tables, RowsFor rows_for,
                         ListingRows first = {}) {
  return [tables = std::move(tables), rows_for, first = std::move(first),
          next = size_t{0}]() mutable -> std::optional<ListingRows> {
    if (!first.empty()) {
      return std::exchange(first, {});
    }
    return next < tables.size() ? std::optional(rows_for(tables[next++])) : std::nullopt;
  };
}

// A path that is not UTF-8 must keep its bytes.
OwnedValue sql_text(const std::string& sql) {
  return OwnedValue(is_valid_utf8(sql) ? Value::of_text(sql) : Value::of_blob(ByteView(sql)));
}

// A pattern is described by a file whose encoding was guessed, since the user must hear of that;
// else by its first.
Schema schema_of_pattern(const ListedTable& pattern, const Options& options) {
  std::optional<Schema> chosen;
  for (const ListedTable& part : pattern.parts) {
    may_stop();
    try {
      const std::shared_ptr<Table> table = part.open(options);
      const EncodingSource source = table->schema().encoding.source;
      if (source == EncodingSource::guess || source == EncodingSource::content) {
        return table->schema();
      }
      if (!chosen) {
        chosen = table->schema();
      }
    } catch (const Error&) {
      continue;  // the query that reaches this file fails
    }
  }
  return chosen.value_or(Schema());
}

OwnedValue lines_or_null(const std::vector<std::string>& lines) {
  std::string text;
  for (const std::string& line : lines) {
    text += concat(text.empty() ? "" : "\n", printable(line));
  }
  return text_or_null(text);
}

// What legacy_tables works out only for a query that uses it.
struct TableExtras {
  std::shared_ptr<Destination> destination;
  std::shared_ptr<Describer> describer;
  bool remarks = false;
  bool rows = false;
};

OwnedValue rows_if_countable(const ListedTable& listed, const Options& options) {
  try {
    return count_value(count_rows(listed, options));
  } catch (const Error&) {
    return {};  // a query tells why
  }
}

ListingRows table_row(const ListedTable& listed, const Options& options,
                      const TableExtras& extras) {
  std::vector<OwnedValue> row = {text_or_null(listed.name),
                                 text_or_null(options.as_typed(listed.path)),
                                 text_or_null(listed.format != nullptr ? listed.format->name : "")};
  std::optional<Error> failure;
  OwnedValue remarks;
  Structure structure;
  try {
    const std::shared_ptr<Table> table = listed.open(options);
    const uint64_t records = naming_file(listed.path, [&] { return table->data_record_count(); });
    const Schema schema = table->schema().encoding.encoding != nullptr
                              ? table->schema()
                              : schema_of_pattern(listed, options);
    remarks = extras.remarks ? lines_or_null(remarks_on(listed, *table, options)) : remarks;
    structure = extras.describer ? extras.describer->structure_of(*table) : structure;
    const Encoding* encoding = schema.encoding.encoding;
    row.insert(row.end(), {text_or_null(schema.dialect), count_value(records),
                           text_or_null(encoding != nullptr ? encoding->name() : ""),
                           text_or_null(schema.encoding.source_name()),
                           text_or_null(schema.modified), OwnedValue()});
  } catch (const Error& error) {
    failure = error;
    row.resize(8);
    row.push_back(text_or_null(error.what()));
  }
  const bool has_module = listed.format != nullptr;
  row.push_back(has_module ? sql_text(arguments_of(listed, options)) : OwnedValue());
  row.push_back(text_or_null(has_module ? names_of(options_of(*listed.format)) : ""));
  row.push_back(text_or_null(failure ? name_of(failure->fault()) : ""));
  row.push_back(text_or_null(failure ? failure->facts().remedy : ""));
  row.push_back(text_or_null(failure ? failure->facts().message : ""));
  row.push_back(count_value(listed.is_backup ? 1 : 0));
  row.push_back(remarks);
  Destination* const destination = extras.destination.get();
  const std::string name = destination == nullptr ? ""
                           : failure              ? destination->name_for(listed)
                                                  : destination->claim_name(listed);
  row.push_back(text_or_null(name));
  row.push_back(failure || destination == nullptr ? OwnedValue()
                                                  : sql_text(destination->creation(listed, name)));
  row.push_back(extras.rows && !failure ? rows_if_countable(listed, options) : OwnedValue());
  row.push_back(text_or_null(structure.comment));
  row.push_back(lines_or_null(structure.warnings));
  return {row};
}

ListingRows column_rows(const ListedTable& listed, const Options& options, Describer* describer) {
  const std::shared_ptr<Table> table = listed.open_if_sound(options);
  if (!table) {
    return {};  // legacy_tables has the error
  }
  const Structure structure = describer != nullptr ? describer->structure_of(*table) : Structure();
  ListingRows rows;
  for (size_t position = 0; const Column& column : table->schema().columns) {
    const bool sized = column.width > 0;
    const DeclaredColumn declared =
        describer != nullptr ? structure.columns[position++] : DeclaredColumn();
    if (!column.hidden) {
      rows.push_back(
          {text_or_null(listed.name), count_value(rows.size() + 1), text_or_null(column.name),
           text_or_null(declared_type(column.type)), text_or_null(column.native_type),
           sized ? count_value(column.width) : OwnedValue(),
           sized ? count_value(column.decimals) : OwnedValue(), text_or_null(name_of(column.kind)),
           truth_value(declared.not_null), declared.default_value,
           declared.next_value ? OwnedValue(Value::of_integer(*declared.next_value)) : OwnedValue(),
           text_or_null(declared.caption), text_or_null(declared.comment),
           text_or_null(declared.default_clock)});
    }
  }
  return rows;
}

ListingRows problem_rows(const ListedTable& listed, const Options& options) {
  ListingRows rows;
  for (const Problem& problem : check_table(listed, options)) {
    rows.push_back({text_or_null(listed.name),
                    text_or_null(problem.severity == Severity::error ? "error" : "warning"),
                    problem.record ? count_value(*problem.record + 1) : OwnedValue(),
                    text_or_null(problem.column), text_or_null(problem.message),
                    text_or_null(problem.remedy)});
  }
  return rows;
}

// One row does for all the subfolders, since one option reads them.
ListingRows left_out_rows(const std::vector<AccountedFile>& files, const Options& options) {
  ListingRows rows;
  bool has_named_subfolder = false;
  for (const AccountedFile& file : files) {
    const bool is_deeper = file.met == Met::Kind::deeper;
    if (const std::string warning =
            is_deeper && has_named_subfolder ? "" : warning_about(file, options);
        !warning.empty()) {
      rows.push_back({OwnedValue(), text_or_null("warning"), OwnedValue(), OwnedValue(),
                      text_or_null(warning), OwnedValue()});
      has_named_subfolder = has_named_subfolder || is_deeper;
    }
  }
  return rows;
}

RowSource start_tables(const ListingCall& call) {
  const auto request =
      std::make_shared<const Request>(call.connection, call.arguments, Option::Scope::file);
  TableExtras extras{.remarks = call.uses("remarks"), .rows = call.uses("rows")};
  if (call.uses("attach_name") || call.uses("attach_sql")) {
    extras.destination = std::make_shared<Destination>(call.connection.db, *request, "temp");
  }
  if (const bool warns = call.uses("structure_warnings"); warns || call.uses("comment")) {
    extras.describer =
        std::make_shared<Describer>(std::vector<ListedTable>(), request->options, warns);
  }
  return table_by_table(tables_to_attach(request->path, request->options),
                        [request, extras](const ListedTable& table) {
                          return table_row(table, request->options, extras);
                        });
}

RowSource start_columns(const ListingCall& call) {
  constexpr std::string_view kDeclared[] = {"not_null", "default_value", "next_value",
                                            "caption",  "comment",       "default_clock"};
  const Request request(call.connection, call.arguments, Option::Scope::file);
  const auto describer =
      std::any_of(std::begin(kDeclared), std::end(kDeclared),
                  [&](std::string_view column) { return call.uses(column); })
          ? std::make_shared<Describer>(std::vector<ListedTable>(), request.options, false)
          : nullptr;
  return table_by_table(tables_to_attach(request.path, request.options),
                        [options = request.options, describer](const ListedTable& table) {
                          return column_rows(table, options, describer.get());
                        });
}

// A pattern's files are checked one by one, even if they are to be one table.
RowSource start_check(const ListingCall& call) {
  const Request request(call.connection, call.arguments, Option::Scope::file);
  const bool is_one_file = !Location(request.path).holds_files() && !is_pattern(request.path);
  const std::vector<AccountedFile> files =
      is_one_file ? std::vector<AccountedFile>() : account_for(request.path, request.options);
  std::vector<ListedTable> tables = is_one_file
                                        ? list_tables(request.path, request.options)
                                        : tables_among(files, request.path, request.options);
  ListingRows first = left_out_rows(files, request.options);
  return table_by_table(
      std::move(tables),
      [options = request.options](const ListedTable& table) {
        return problem_rows(table, options);
      },
      std::move(first));
}

}  // namespace

constexpr Listing kTablesListing = {
    "legacy_tables",
    "name TEXT, path TEXT, module TEXT, dialect TEXT, records INTEGER, encoding TEXT, "
    "encoding_source TEXT, modified TEXT, error TEXT",
    ", module_arguments HIDDEN, module_options TEXT HIDDEN, error_kind TEXT HIDDEN, remedy TEXT "
    "HIDDEN, error_message TEXT HIDDEN, is_backup INTEGER HIDDEN, remarks TEXT HIDDEN, attach_name "
    "TEXT HIDDEN, attach_sql HIDDEN, rows INTEGER HIDDEN, comment TEXT HIDDEN, structure_warnings "
    "TEXT HIDDEN",
    start_tables};

constexpr Listing kColumnsListing = {
    "legacy_columns",
    "table_name TEXT, position INTEGER, name TEXT, type TEXT, "
    "native_type TEXT, width INTEGER, decimals INTEGER",
    ", kind TEXT HIDDEN, not_null INTEGER HIDDEN, default_value HIDDEN, next_value INTEGER HIDDEN, "
    "caption TEXT HIDDEN, comment TEXT HIDDEN, default_clock TEXT HIDDEN",
    start_columns};

constexpr Listing kCheckListing = {
    "legacy_check",
    "table_name TEXT, severity TEXT, record INTEGER, column_name TEXT, message TEXT",
    ", remedy TEXT HIDDEN", start_check};

}  // namespace legacy::ext
