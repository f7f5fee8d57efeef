#include "ext/frontends/command/commands.h"

#include <optional>

#include "ext/frontends/command/changes.h"
#include "ext/frontends/command/views.h"
#include "ext/frontends/outputs/csv/csv_sink.h"
#include "ext/frontends/outputs/json/json_sink.h"
#include "ext/frontends/outputs/screen/screen_sink.h"
#include "ext/frontends/structure/declarations.h"
#include "ext/frontends/support/system.h"
#include "ext/frontends/support/text.h"

namespace frontend {
namespace {

// The bar would get in the way of rows, so it shows only until the first.
bool first_step(Query& query) {
  const Progress progress;
  return query.step();
}

void show_tables(const Request& request, const Attached& attached, Notes& notes) {
  const Heading heading = heading_for({"name", "module", "dialect", "records", "encoding", "path"});
  const std::unique_ptr<Sink> sink = standard_output(request);
  sink->begin(heading);
  uint64_t tables = 0;
  uint64_t records = 0;
  for (const Entry& entry : attached.entries()) {
    const Cell count =
        !entry.error ? Cell{Cell::Type::integer, static_cast<int64_t>(entry.records)} : Cell();
    const Cell row[] = {text_or_null(entry.name),     text_or_null(entry.module),
                        text_or_null(entry.dialect),  count,
                        text_or_null(entry.encoding), text_or_null(entry.path)};
    if (!entry.name.empty()) {
      sink->add(row, ++tables);
    }
    records += entry.records;
  }
  sink->end(notes);
  sink->finish(notes);
  report_entries(attached, notes);
  notes.sum_up(counted(tables, "table") + " with " + counted(records, "record"));
}

void show_results(const Request& request, Database& database, std::string_view sql, Notes& notes) {
  const std::unique_ptr<Sink> sink = standard_output(request);
  ChangeLog changes(database, notes);
  try {
    while (!sql.empty()) {
      warn_of_quoted_words(database, sql, notes);
      changes.before_statement();
      Query query(database, sql);
      sql = query.rest();
      const Heading heading = heading_for(query.column_names());
      bool has_row = first_step(query);
      if (!heading.fields.empty()) {
        sink->begin(heading);
        for (uint64_t number = 1; has_row; has_row = query.step()) {
          sink->add(query.row(), number++);
        }
        sink->end(notes);
      } else {
        move_new_view_to_temp(database, sqlite3_sql(query.get()));
      }
      if (sqlite3_stmt_isexplain(query.get()) == 0) {
        changes.after_statement();
      }
    }
  } catch (const SourceError& error) {
    sink->abandon();
    const bool lacks_table = std::string_view(error.what()).starts_with("no such table");
    notes.fail(
        "",
        std::string(error.what()) + (lacks_table ? "; `sqlite-legacy tables` lists the names" : ""),
        error.facts());
    changes.after_failure();
  }
  changes.finish();
  sink->finish(notes);
}

}  // namespace

std::unique_ptr<Sink> standard_output(const Request& request) {
  return request.json          ? json_sink()
         : is_terminal(stdout) ? screen_sink()
                               : csv_sink({.csv = request.csv});
}

Heading heading_for(const std::vector<std::string>& names) {
  Heading heading;
  for (const std::string& name : names) {
    heading.fields.push_back({name});
  }
  return heading;
}

void attach_all(const Request& request, Attached& attached) {
  const Progress progress;
  for (const std::string& path : attached.live_first(request.paths)) {
    attached.attach(path);
  }
}

Application application_of(const Request& request, const Database& database,
                           const Attached& attached, bool whole, Notes& notes) {
  std::vector<TableSource> sources;
  for (const Entry& entry : attached.entries()) {
    if (!entry.error) {
      sources.push_back({entry.schema, entry.name, entry.given_path, entry.listed_name, true,
                         entry.heading, entry.listing_options});
    }
  }
  for (const Entry& entry : attached.unchosen()) {
    if (!entry.error && whole) {
      sources.push_back({entry.schema, entry.name, entry.given_path, entry.listed_name, false});
    }
  }
  Application application =
      read_application(database, sources, options_text(attached.options()), whole);
  declare_keys(request.keys, application);
  declare_relations(request.relations, application);
  for (const AppTable& table : application.tables) {
    for (const std::string& warning :
         table.is_chosen ? table.warnings : std::vector<std::string>()) {
      notes.warn(table.name, warning);
    }
  }
  return application;
}

void report_unreadable(const std::string& table, const SourceError& error, Notes& notes) {
  notes.fail(table, error.what(), error.facts());
}

void report_entries(const Attached& attached, Notes& notes) {
  for (const Entry& entry : attached.entries()) {
    if (entry.error) {
      report_unreadable(entry.name, *entry.error, notes);
    } else if (entry.encoding_source == "guess" || entry.encoding_source == "content") {
      notes.warn(entry.name, "its encoding was guessed to be " + entry.encoding,
                 "if the text looks wrong, give -o encoding=NAME");
    }
    for (size_t start = 0, end = 0; start < entry.remarks.size(); start = end + 1) {
      end = std::min(entry.remarks.find('\n', start), entry.remarks.size());
      notes.warn(entry.name, entry.remarks.substr(start, end - start));
    }
  }
  for (const std::string& warning : attached.warnings()) {
    notes.warn("", warning);
  }
}

void look(const Request& request, Notes& notes) {
  Database database(":memory:");
  Attached attached(database, request.options);
  attach_all(request, attached);
  const std::vector<Entry>& entries = attached.entries();
  if (entries.size() != 1) {
    show_tables(request, attached, notes);
    return;
  }
  report_entries(attached, notes);
  if (!entries[0].error) {
    show_results(request, database,
                 select_all(entries[0].schema,
                            heading_of_table(database, entries[0].schema, entries[0].name)),
                 notes);
  }
}

void list_tables(const Request& request, Notes& notes) {
  Database database(":memory:");
  Attached attached(database, request.options, !request.options.contains("salvage"));
  attach_all(request, attached);
  show_tables(request, attached, notes);
}

void check_tables(const Request& request, Notes& notes) {
  const Database database(":memory:");
  const Heading heading =
      heading_for({"table_name", "severity", "record", "column_name", "message"});
  const std::unique_ptr<Sink> sink = standard_output(request);
  const bool shows_empty_result = request.json || !is_terminal(stdout);
  if (shows_empty_result) {
    sink->begin(heading);
  }
  uint64_t tables = 0;
  uint64_t problems = 0;
  for (const std::string& path : request.paths) {
    try {
      const std::vector<std::string> arguments = {path, options_text(request.options)};
      Query count(database, "SELECT count(*) FROM main.legacy_tables(?, ?)", arguments);
      if (!first_step(count) || count.row()[0].integer == 0) {
        throw SourceError(path + ": no table was found there");
      }
      tables += static_cast<uint64_t>(count.row()[0].integer);
      // On a terminal, rows are held back for a while, and the bar goes on.
      std::optional<Progress> progress(std::in_place);
      for (Query query(database, "SELECT * FROM main.legacy_check(?, ?)", arguments);
           query.step();) {
        if (problems == 0 && !shows_empty_result) {
          sink->begin(heading);
        }
        if (problems == kRowsHeldBack - 1) {
          progress.reset();
        }
        sink->add(query.row(), ++problems);
        if (query.text(1) == "error") {
          notes.set_failed();
        }
      }
    } catch (const SourceError& error) {
      require_known_options(error);
      notes.fail("", error.what());
    }
  }
  sink->end(notes);
  sink->finish(notes);
  notes.sum_up("Checked " + counted(tables, "table") + ", and found " +
               counted(problems, "problem"));
}

void run_query(const Request& request, Notes& notes) {
  Database database(":memory:");
  Attached attached(database, request.options);
  attach_all(request, attached);
  report_entries(attached, notes);
  show_results(request, database, request.last, notes);
  warn_of_hidden_names(database, notes);
}

}  // namespace frontend
