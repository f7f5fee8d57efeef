#include <algorithm>
#include <utility>

#include "decoders/base/ascii.h"
#include "ext/frontends/command/commands.h"
#include "ext/frontends/outputs/registry.h"
#include "ext/frontends/rows/copy.h"
#include "ext/frontends/support/output.h"
#include "ext/frontends/support/system.h"
#include "ext/frontends/support/text.h"

namespace frontend {
namespace {

struct Totals {
  uint64_t tables = 0;
  uint64_t rows = 0;
};

Totals copy_tables(const Database& database, const Attached& attached, const OutputKind& output,
                   Sink& sink, Notes& notes) {
  uint64_t records = 0;
  for (const Entry& entry : attached.entries()) {
    records += entry.records;
  }
  Progress progress(std::exchange(records, 0));
  Totals totals;
  for (const Entry& entry : attached.entries()) {
    try {
      if (!entry.error) {
        const Heading heading =
            heading_of_table(database, entry.schema, entry.name, sink.needs_survey());
        totals.rows += copy_rows(database, select_all(entry.schema, heading), heading, sink, notes,
                                 [&](uint64_t rows) { progress.set(records + rows); });
        ++totals.tables;
      }
    } catch (const SourceError& error) {
      if (!output.module.empty()) {
        throw;
      }
      if (entry.is_backup && error.facts().kind == "missing" && attached.entries().size() > 1) {
        notes.warn(entry.name, std::string("this backup is left out: ") + error.what());
      } else {
        report_unreadable(entry.name, error, notes);
      }
    }
    records += entry.records;
  }
  sink.finish(notes);
  return totals;
}

void attach_for_module(const Request& request, std::string_view module, Attached& attached) {
  const Progress progress;
  for (const std::string& path : request.paths) {
    if (!attached.attach_sqlite(path)) {
      attached.attach(path);
    }
  }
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

void require_one_table(const Attached& attached) {
  const auto tables = std::count_if(attached.entries().begin(), attached.entries().end(),
                                    [](const Entry& each) { return !each.name.empty(); });
  if (tables > 1) {
    throw WrongCall("a .csv holds one table, but there are " + std::to_string(tables) +
                    "; name one file, or write to a folder/");
  }
}

[[noreturn]] void refuse_input(const std::filesystem::path& target) {
  throw WrongCall(text_of(target) + " is one of the files to be read");
}

Totals convert_tables(const Request& request, const OutputKind& output,
                      const std::filesystem::path& path, const Draft& draft, Notes& notes) {
  Database database(":memory:");
  GivenOptions options = request.options;
  options.emplace("numbers", "text");
  Attached attached(database, options);
  if (output.module.empty()) {
    attach_all(request, attached);
  } else {
    attach_for_module(request, output.module, attached);
  }
  if (std::error_code ignored;
      std::filesystem::is_regular_file(path, ignored) && attached.reads(text_of(path))) {
    refuse_input(path);
  }
  if (output.require_free != nullptr) {
    output.require_free(path);
  }
  if (output.holds_one_table) {
    require_one_table(attached);
  }
  if (output.module.empty()) {
    report_entries(attached, notes);
  }
  const Target target{draft.path(), request.escapes_formulas, request.options.contains("numbers"),
                      options["encoding"]};
  return copy_tables(database, attached, output, *output.open(target), notes);
}

}  // namespace

void convert(const Request& request, Notes& notes) {
  const std::filesystem::path given = path_of(request.last);
  const OutputKind& output = output_for(given);
  const std::filesystem::path path = given.has_filename() ? given : given.parent_path();
  const Draft draft(path, request.force);
  for (const std::string& input : request.paths) {
    if (std::error_code ignored;
        std::filesystem::is_regular_file(path, ignored) && is_same_file(path, path_of(input))) {
      refuse_input(path);
    }
  }
  Totals totals;
  try {
    totals = convert_tables(request, output, path, draft, notes);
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
