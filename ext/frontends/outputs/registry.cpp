#include "ext/frontends/outputs/registry.h"

#include "decoders/base/ascii.h"
#include "ext/frontends/outputs/csv/csv_folder_sink.h"
#include "ext/frontends/outputs/csv/csv_sink.h"
#include "ext/frontends/outputs/excel/excel_sink.h"
#include "ext/frontends/outputs/fdb/fdb_sink.h"
#include "ext/frontends/outputs/mysql/mysql_dialect.h"
#include "ext/frontends/outputs/mysql/mysql_sink.h"
#include "ext/frontends/outputs/postgres/postgres_dialect.h"
#include "ext/frontends/outputs/postgres/postgres_sink.h"
#include "ext/frontends/outputs/sqlite/sqlite_dialect.h"
#include "ext/frontends/outputs/sqlite/sqlite_sink.h"
#include "ext/frontends/support/errors.h"
#include "ext/frontends/support/system.h"

namespace frontend {
namespace {

constexpr OutputKind kOutputs[] = {
    {.name = "sqlite",
     .endings = ".sqlite .sqlite3 .db",
     .open = sqlite_sink,
     .require_free = require_no_journal,
     .dialect = sqlite_dialect},
    {.name = "postgres",
     .endings = ".sql",
     .open = postgres_sink,
     .is_text = true,
     .dialect = postgres_dialect},
    {.name = "mysql", .open = mysql_sink, .is_text = true, .dialect = mysql_dialect},
    {.name = "xlsx", .endings = ".xlsx", .open = excel_sink},
    {.name = "csv", .endings = ".csv", .open = csv_sink, .holds_one_table = true, .is_text = true},
    {.name = "csv folder", .endings = "/", .open = csv_folder_sink},
    {.name = "fdb", .endings = ".fdb", .open = fdb_sink, .module = "fdb"},
};

}  // namespace

const OutputKind& output_for(const std::filesystem::path& target, std::string_view name) {
  const bool is_folder =
      !target.has_filename() || (target != "-" && std::filesystem::is_directory(target));
  if (!name.empty() && (!is_folder || name != "csv")) {
    const OutputKind& output = output_named(name);
    if (is_folder || output.endings == "/" || (target == "-" && !output.is_text)) {
      throw WrongCall(
          legacy::concat("--to ", name, " writes a file, so OUT cannot be ", text_of(target)));
    }
    return output;
  }
  if (target == "-") {
    throw WrongCall("for standard output, give --to postgres, mysql or csv");
  }
  const std::string ending = is_folder ? "/" : legacy::lowered(text_of(target.extension()));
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
  throw WrongCall(legacy::concat("there is no output named ", name,
                                 "; there are sqlite, postgres, mysql, xlsx, csv and fdb"));
}

}  // namespace frontend
