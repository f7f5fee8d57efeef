#include <algorithm>
#include <utility>

#include "ext/frontends/command/commands.h"
#include "ext/frontends/rows/copy.h"
#include "ext/frontends/support/output.h"
#include "ext/frontends/support/system.h"
#include "ext/frontends/support/text.h"

namespace frontend {
namespace {

enum class Target : uint8_t { sqlite, postgres, excel, csv, csv_folder, fdb };

Target target_of(const std::filesystem::path& path) {
  if (!path.has_filename() || std::filesystem::is_directory(path)) {
    return Target::csv_folder;
  }
  constexpr std::pair<std::string_view, Target> kEndings[] = {
      {".sqlite", Target::sqlite}, {".sqlite3", Target::sqlite}, {".db", Target::sqlite},
      {".sql", Target::postgres},  {".xlsx", Target::excel},     {".csv", Target::csv},
      {".fdb", Target::fdb}};
  for (const auto& [ending, target] : kEndings) {
    if (lower_ascii(text_of(path.extension())) == ending) {
      return target;
    }
  }
  throw WrongCall(text_of(path) +
                  ": the last argument must end in .sqlite, .db, .sql, .xlsx, .csv, .fdb or, for a "
                  "folder of CSV files, /");
}

// A journal that stayed would be played into the new database.
void require_no_journal(const std::filesystem::path& database) {
  for (const char* ending : {"-wal", "-journal"}) {
    if (std::filesystem::exists(std::filesystem::path(database) += ending)) {
      throw WrongCall(text_of(database) + ending +
                      " exists, so that database may be in use; close it, or choose another name");
    }
  }
}

std::unique_ptr<Sink> sink_for(Target target, const std::filesystem::path& path,
                               const Request& request) {
  switch (target) {
    case Target::sqlite:
      return sqlite_sink(path, !request.options.contains("numbers"));
    case Target::postgres:
      return postgres_sink(path);
    case Target::excel:
      return excel_sink(path);
    case Target::csv:
      return csv_sink(path, request.escapes_formulas);
    default:
      return csv_folder_sink(path, request.escapes_formulas);
  }
}

// Returns the number of rows.
uint64_t copy_table(const Database& database, const Heading& heading, Sink& sink, Notes& notes,
                    Progress& progress, uint64_t records_before) {
  return copy_rows(database, select_all(heading), heading, sink, notes,
                   [&](uint64_t rows) { progress.set(records_before + rows); });
}

Totals copy_tables(const Database& database, const Attached& attached, Sink& sink, Notes& notes) {
  uint64_t records = 0;
  for (const Entry& entry : attached.entries()) {
    records += entry.records;
  }
  Progress progress(std::exchange(records, 0));
  Totals totals;
  for (const Entry& entry : attached.entries()) {
    try {
      if (entry.error.empty()) {
        totals.rows +=
            copy_table(database, attached.heading_of(entry), sink, notes, progress, records);
        ++totals.tables;
      }
    } catch (const SourceError& error) {
      report_unreadable(entry.name, error.what(), notes);
    }
    records += entry.records;
  }
  sink.finish();
  return totals;
}

Totals convert_tables(const Request& request, Target target, const std::filesystem::path& path,
                      const Draft& draft, Notes& notes) {
  Database database(":memory:");
  GivenOptions options = request.options;
  options.emplace("numbers", "text");
  Attached attached(database, options);
  attach_all(request, attached);
  require_not_among(attached.files(), path);
  if (target == Target::sqlite) {
    require_no_journal(path);
  }
  const auto tables =
      static_cast<uint64_t>(std::count_if(attached.entries().begin(), attached.entries().end(),
                                          [](const Entry& each) { return !each.name.empty(); }));
  if (target == Target::csv && tables > 1) {
    throw WrongCall("a .csv holds one table, but there are " + std::to_string(tables) +
                    "; name one file, or write to a folder/");
  }
  report_entries(attached, notes);
  return copy_tables(database, attached, *sink_for(target, draft.path(), request), notes);
}

}  // namespace

void require_not_among(const std::vector<std::string>& inputs,
                       const std::filesystem::path& target) {
  for (const std::string& input : inputs) {
    if (std::error_code ignored; std::filesystem::is_regular_file(target, ignored) &&
                                 std::filesystem::equivalent(target, path_of(input), ignored)) {
      throw WrongCall(text_of(target) + " is one of the files to be read");
    }
  }
}

void convert(const Request& request, Notes& notes) {
  const std::filesystem::path given = path_of(request.last);
  const Target target = target_of(given);
  const std::filesystem::path path = given.has_filename() ? given : given.parent_path();
  const Draft draft(path, request.force);
  require_not_among(request.paths, path);
  Totals totals;
  try {
    totals = target == Target::fdb ? convert_to_fdb(request, draft.path())
                                   : convert_tables(request, target, path, draft, notes);
    if (totals.tables == 0) {
      throw std::runtime_error("no table could be read");
    }
    draft.publish();
  } catch (const WrongCall&) {
    throw;
  } catch (const std::runtime_error& error) {
    throw std::runtime_error(request.last + " was not written: " + error.what());
  }
  notes.sum_up("Wrote " + counted(totals.tables, "table") + " with " + counted(totals.rows, "row") +
               " to " + request.last);
}

}  // namespace frontend
