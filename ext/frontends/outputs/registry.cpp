#include "ext/frontends/outputs/registry.h"

#include "decoders/base/ascii.h"
#include "ext/frontends/outputs/csv/csv_sink.h"
#include "ext/frontends/outputs/dbf/dbf_writer.h"
#include "ext/frontends/outputs/excel/excel_sink.h"
#include "ext/frontends/outputs/fdb/fdb_sink.h"
#include "ext/frontends/outputs/json/json_sink.h"
#include "ext/frontends/outputs/mysql/mysql_dialect.h"
#include "ext/frontends/outputs/mysql/mysql_sink.h"
#include "ext/frontends/outputs/organizer/ical_sink.h"
#include "ext/frontends/outputs/organizer/vcard_sink.h"
#include "ext/frontends/outputs/parquet/parquet_writer.h"
#include "ext/frontends/outputs/postgres/postgres_dialect.h"
#include "ext/frontends/outputs/postgres/postgres_sink.h"
#include "ext/frontends/outputs/sqlite/sqlite_dialect.h"
#include "ext/frontends/outputs/sqlite/sqlite_sink.h"
#include "ext/frontends/support/errors.h"
#include "ext/frontends/support/system.h"

namespace frontend {
namespace {

template <std::unique_ptr<Sink> (*kOpen)(const Target&)>
std::unique_ptr<TableWriter> as_writer(const Target& target) {
  return kOpen(target);
}

constexpr OutputKind kOutputs[] = {
    {.name = "sqlite",
     .endings = ".sqlite .sqlite3 .db",
     .open = as_writer<sqlite_sink>,
     .require_free = require_no_journal,
     .dialect = sqlite_dialect},
    {.name = "postgres",
     .endings = ".sql",
     .open = as_writer<postgres_sink>,
     .is_text = true,
     .dialect = postgres_dialect},
    {.name = "mysql", .open = as_writer<mysql_sink>, .is_text = true, .dialect = mysql_dialect},
    {.name = "xlsx", .endings = ".xlsx", .open = as_writer<excel_sink>},
    {.name = "csv",
     .endings = ".csv .tsv",
     .open = as_writer<csv_sink>,
     .holds_one_table = true,
     .is_text = true},
    {.name = "jsonl",
     .endings = ".jsonl .ndjson",
     .open = as_writer<json_lines_sink>,
     .holds_one_table = true,
     .is_text = true},
    {.name = "parquet", .endings = ".parquet", .open = parquet_writer, .holds_one_table = true},
    {.name = "dbf",
     .endings = ".dbf",
     .open = dbf_writer,
     .holds_one_table = true,
     .companions_of = companions_of_dbf},
    {.name = "vcard",
     .endings = ".vcf",
     .open = as_writer<vcard_sink>,
     .is_text = true,
     .applications = "Contacts, Address"},
    {.name = "ical",
     .endings = ".ics",
     .open = as_writer<ical_sink>,
     .is_text = true,
     .applications = "Calendar, Date Book, To Do"},
    {.name = "fdb", .endings = ".fdb", .open = as_writer<fdb_sink>, .module = "fdb"},
};

}  // namespace

bool names_folder(const std::filesystem::path& target) {
  return !target.has_filename() || (target != "-" && std::filesystem::is_directory(target));
}

const OutputKind& output_for(const std::filesystem::path& target, std::string_view name) {
  const bool is_folder = names_folder(target);
  if (!name.empty() || is_folder) {
    const OutputKind& output = output_named(name.empty() ? "csv" : name);
    if ((is_folder && !output.holds_one_table) || (target == "-" && !output.is_text)) {
      throw WrongCall(
          legacy::concat("--to ", name, " writes a file, so OUT cannot be ", text_of(target)));
    }
    return output;
  }
  if (target == "-") {
    throw WrongCall("for standard output, give --to postgres, mysql, csv, jsonl, vcard or ical");
  }
  const std::string ending = legacy::lowered(text_of(target.extension()));
  std::string known;
  for (const OutputKind& output : kOutputs) {
    if (!ending.empty() && legacy::lists_word(output.endings, ending)) {
      return output;
    }
    if (output.endings.starts_with('.')) {
      known.append(legacy::replace_all(output.endings, ' ', ", ")).append(", ");
    }
  }
  throw WrongCall(text_of(target) + ": the last argument must end in " + known +
                  "or, for a folder of CSV files, /");
}

const OutputKind& output_named(std::string_view name) {
  for (const OutputKind& output : kOutputs) {
    if (output.name == name) {
      return output;
    }
  }
  throw WrongCall(legacy::concat(
      "there is no output named ", name,
      "; there are sqlite, postgres, mysql, xlsx, csv, jsonl, parquet, dbf, fdb, vcard and ical"));
}

}  // namespace frontend
