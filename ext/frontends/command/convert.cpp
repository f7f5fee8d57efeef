#include <algorithm>

#include "decoders/base/ascii.h"
#include "ext/frontends/command/conversion.h"
#include "ext/frontends/command/destination.h"
#include "ext/frontends/command/preparation.h"
#include "ext/frontends/outputs/registry.h"
#include "ext/frontends/support/output.h"
#include "ext/frontends/support/system.h"
#include "ext/frontends/support/text.h"

namespace frontend {
namespace {

void require_module(const Attached& attached, std::string_view module) {
  for (const Entry& entry : attached.entries()) {
    if (entry.error) {
      throw SourceError(*entry.error);
    }
    if (!entry.module.empty() && entry.module != module) {
      throw SourceError(entry.path + " is neither an " + legacy::uppered(module) +
                        " nor a SQLite file");
    }
  }
}

void require_one_table(const Attached& attached, const OutputKind& output) {
  const auto tables = std::count_if(attached.entries().begin(), attached.entries().end(),
                                    [](const Entry& each) { return !each.name.empty(); });
  if (tables > 1) {
    throw WrongCall(
        legacy::concat("a .", output.name, " holds one table, but there are ", tables,
                       "; name one file or --table, or write to a folder/",
                       output.name == "csv" ? "" : legacy::concat(" with --to ", output.name)));
  }
}

void require_pattern(const Database& database, const Attached& attached) {
  if (std::none_of(attached.entries().begin(), attached.entries().end(), [&](const Entry& entry) {
        return entry.error ||
               Query(database, "SELECT 1 FROM main.pragma_table_info(?, ?) WHERE name = '_file'",
                     {entry.name, entry.schema})
                   .step();
      })) {
    throw WrongCall(
        "--with-file is for a pattern in quotes, such as 'RD*.dbc', whose files are one table");
  }
}

void require_fitting_flags(const Request& request, const OutputKind& output) {
  const Wishes& wishes = request.wishes;
  const auto refuse_if = [](bool is_wrong, const char* words) {
    if (is_wrong) {
      throw WrongCall(words);
    }
  };
  refuse_if((wishes.structure || wishes.verify) && output.dialect == nullptr,
            "--structure and --verify are for SQLite, PostgreSQL and MySQL");
  refuse_if(!wishes.schema.empty() && output.name != "postgres", "--schema is for PostgreSQL");
  refuse_if(
      wishes.if_exists != Wishes::IfExists::fail && (output.dialect == nullptr || !output.is_text),
      "--if-exists is for the scripts of PostgreSQL and MySQL; --force replaces a file");
  refuse_if(!wishes.structure && !(request.keys.empty() && request.relations.empty()),
            "--key and --relation need --structure");
  refuse_if(!request.query.empty() && (wishes.structure || !request.tables.empty() ||
                                       !request.excluded.empty() || !output.applications.empty()),
            "--query goes with none of --structure, --table and --exclude, and not with vCard or "
            "iCalendar");
  refuse_if(!request.query.empty() && request.options.contains("mode"),
            "--query changes no file, so it takes no mode=");
  refuse_if(request.export_options.size() > 1 && output.name != "dbf",
            "--columns, --dialect and --to-encoding are for a DBF that is written");
  refuse_if(request.csv.has_bom && output.name != "csv", "--bom is for a CSV that is written");
  refuse_if((wishes.lower || !request.blob_folder.empty()) &&
                (output.name == "dbf" || !output.applications.empty()),
            "--lower and --blobs are not for DBF, vCard or iCalendar");
}

// A query's result is named after OUT.
std::string name_of_result(const Request& request) {
  const std::filesystem::path out = path_of(request.last);
  const std::string name =
      request.last == "-" ? "" : text_of((out.has_filename() ? out : out.parent_path()).stem());
  return name.empty() || name.starts_with('.') ? "result" : name;
}

// Makes the entries the tables that are to be written.
void prepare(const Request& request, const OutputKind& output, Database& database,
             Attached& attached, Notes& notes) {
  if (request.options.contains("with_file")) {
    require_pattern(database, attached);
  }
  if (output.holds_one_table && request.query.empty() && !names_folder(path_of(request.last))) {
    require_one_table(attached, output);
  }
  if (!output.applications.empty()) {
    choose_applications(database, output.applications, attached, notes);
  }
  if (!output.module.empty() && request.query.empty()) {
    require_module(attached, output.module);
    return;
  }
  report_entries(attached, notes);
  const Progress progress;
  if (!request.query.empty()) {
    // legacy_export must see the query itself, to keep the fields of the columns that come from
    // tables.
    take_result(database, request.query, name_of_result(request), output.name != "dbf", attached,
                notes);
  }
  survey_ordinary_tables(database, attached, notes);
  if (needs_plan(request, output)) {
    give_rowids(database, attached, notes);
  }
}

void convert_tables(const Request& request, const OutputKind& output, const Destination& out,
                    const Destination& report, BlobFolder* blobs, Notes& notes) {
  Database database(":memory:");
  Attached attached(database, request.query.empty() ? for_copying(request.options)
                                                    : for_querying(request.options));
  attach_all(request, attached);
  attached.choose(request.tables, request.excluded);
  const Attached inputs = attached;
  out.require_unread(inputs);
  report.require_unread(inputs);
  if (output.require_free != nullptr) {
    output.require_free(out.path());
  }
  prepare(request, output, database, attached, notes);
  if (blobs != nullptr) {
    const Progress progress;
    take_out_blobs(database, *blobs, attached, notes);
  }
  Conversion conversion(request, output, database, attached, notes);
  conversion.run(out.draft_path());
  if (conversion.tables_written() == 0) {
    throw std::runtime_error(attached.entries().empty() ? "no table is chosen"
                                                        : "no table could be read and written");
  }
  out.require_unread(inputs);
  if (request.wishes.reports) {
    const std::string html = conversion.report();
    Output page(report.draft_path());
    page.pending = html;
    page.close();
  }
  conversion.tell_findings();
  notes.sum_up("Wrote " + counted(conversion.tables_written(), "table") + " with " +
               counted(conversion.rows_written(), "row") + " to " + request.last);
}

}  // namespace

void convert(const Request& request, Notes& notes) {
  const std::filesystem::path given = path_of(request.last);
  const OutputKind& output = output_for(given, request.output_kind);
  require_fitting_flags(request, output);
  const Destination out(given == "-"           ? ""
                        : given.has_filename() ? given
                                               : given.parent_path(),
                        request, &output);
  const Destination report(path_of(request.report), request);
  if (request.wishes.reports &&
      (request.report == "-" || std::filesystem::is_directory(report.path()) ||
       (given != "-" && absolute_of(report.path()).lexically_normal() ==
                            absolute_of(out.path()).lexically_normal()))) {
    throw WrongCall("--report needs a file of its own");
  }
  std::optional<BlobFolder> blobs;
  if (!request.blob_folder.empty()) {
    if (!names_folder(given) && absolute_of(path_of(request.blob_folder) / "").lexically_normal() ==
                                    absolute_of(given / "").lexically_normal()) {
      throw WrongCall("--blobs needs a folder, and " + request.last + " is OUT");
    }
    blobs.emplace(request.blob_folder, request.force);
  }
  try {
    convert_tables(request, output, out, report, blobs ? &*blobs : nullptr, notes);
    out.publish();
  } catch (const WrongCall&) {
    throw;
  } catch (const std::runtime_error& error) {
    notes.sum_up("");
    throw std::runtime_error(
        (given == "-" ? "the output is not whole: " : request.last + " was not written: ") +
        error.what());
  }
  if (blobs) {
    blobs->draft().publish();
  }
  report.publish();
}

}  // namespace frontend
