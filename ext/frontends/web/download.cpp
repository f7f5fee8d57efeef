#include "ext/frontends/web/download.h"

#include "ext/frontends/command/conversion.h"
#include "ext/frontends/command/preparation.h"
#include "ext/frontends/support/output.h"
#include "ext/frontends/support/text.h"

namespace frontend {
namespace {

using Part = std::map<std::string, std::string>;

std::vector<Part> parts_of(const Database& database, const std::string& order,
                           const std::string& list) {
  std::vector<Part> parts;
  for (Query row(database,
                 "SELECT part.key, fact.key, fact.value FROM json_each(?, ?) AS part, "
                 "json_each(part.value) AS fact",
                 {order, "$." + list});
       row.step();) {
    parts.resize(static_cast<size_t>(row.row()[0].integer) + 1);
    parts.back()[row.text(1)] = row.text(2);
  }
  return parts;
}

Entry entry_for(Part& part) {
  return {.name = part["name"],
          .path = part["path"],
          .module = part["module"],
          .encoding = part["encoding"],
          .encoding_source = part["encodingSource"],
          .schema = part["schema"],
          .remarks = part["remarks"],
          .given_path = part["folder"],
          .listed_name = part["listedName"],
          .listing_options = part["folderOptions"]};
}

void report_tables_behind(Database& database, const std::string& order, Notes& notes) {
  Attached behind(database, {});
  for (Part part : parts_of(database, order, "behind")) {
    behind.add(entry_for(part));
  }
  report_entries(behind, notes);
}

Request request_for(const Database& database, const std::string& order) {
  Query row(
      database,
      "SELECT ?1->>'format', ?1->>'file', ?1->>'reports', ?1->>'escapesFormulas', ?1->>'csvStyle'",
      {order});
  row.step();
  Request request{.last = row.text(1), .output_kind = row.text(0)};
  const OutputKind& output = output_named(request.output_kind);
  request.wishes.structure = output.dialect != nullptr && output.is_text;
  request.wishes.reports = row.row()[2].integer != 0;
  const bool has_semicolons = row.text(4) == "semicolons";
  request.csv = {row.row()[3].integer != 0, has_semicolons ? ';' : ',', has_semicolons ? ',' : '.',
                 row.text(4) != "plain"};
  for (Query folders(database, "SELECT value FROM json_each(?, '$.folders')", {order});
       folders.step();) {
    request.paths.push_back(folders.text(0));
  }
  return request;
}

void write(const Request& request, const Database& database, const Attached& attached,
           Notes& notes) {
  Conversion conversion(request, output_named(request.output_kind), database, attached, notes);
  conversion.run("/tmp/download");
  if (conversion.tables_written() == 0) {
    throw std::runtime_error("no table could be read");
  }
  if (request.wishes.reports) {
    Output report("/tmp/report");
    report.pending = conversion.report();
    report.close();
  }
  conversion.tell_findings();
}

Heading settled_heading(const TableSurvey& survey, Notes& notes) {
  survey.tell_of_widening(notes);
  survey.tell_of_rounding(notes);
  return survey.typed_heading();
}

// A table or view of the user's.
void survey_own(const Database& database, Entry& entry, Notes& notes) {
  const std::string all =
      legacy::concat("SELECT * FROM ", entry.schema, '.', enclosed(entry.name, '"'));
  const Heading heading = heading_of_query(database, entry.name, all);
  TableSurvey survey(heading);
  survey.see_all({database, all});
  entry.heading = settled_heading(survey, notes);
}

// The rows are chosen in the table that is shown, whose numbers compare as numbers, and then taken
// from the one that has all their digits.
void choose_rows(Database& database, Entry& entry, const std::string& rowids,
                 const std::string& rowid) {
  database.run("ATTACH '' AS chosen; CREATE TABLE chosen.ids(id); INSERT INTO chosen.ids " +
               rowids);
  std::vector<std::string> columns = names_in(heading_of_table(database, entry.schema, entry.name));
  for (std::string& column : columns) {
    column = "t." + enclosed(column, '"');
  }
  entry.query = legacy::concat("SELECT ", joined(columns), " FROM chosen.ids CROSS JOIN ",
                               entry.schema, '.', enclosed(entry.name, '"'), " AS t ON t.", rowid,
                               " = ids.id ORDER BY ids.rowid");
}

}  // namespace

void save_tables(Database& database, const std::string& order, Notes& notes) {
  const Request request = request_for(database, order);
  const std::vector<Part> parts = parts_of(database, order, "parts");
  database.run("ATTACH ':memory:' AS exact");
  Attached attached(database, {{"recursive", "yes"}, {"unite", "no"}});
  for (Part part : parts) {
    Entry entry = entry_for(part);
    try {
      if (!part["error"].empty()) {
        throw SourceError(part["error"], {.remedy = part["remedy"]});
      }
      database.run(part["create"]);
      if (entry.module.empty()) {
        survey_own(database, entry, notes);
        entry.query = part["select"];
      } else if (!part["select"].empty()) {
        choose_rows(database, entry, part["select"], part["rowid"]);
      }
    } catch (const SourceError& error) {
      entry.error = error;
    }
    attached.add(std::move(entry));
  }
  report_entries(attached, notes);
  report_tables_behind(database, order, notes);
  if (needs_plan(request, output_named(request.output_kind))) {
    give_rowids(database, attached, notes);
  }
  write(request, database, attached, notes);
}

void save_result(Result& result, const std::string& order, Notes& notes) {
  result.fetch(UINT64_MAX);
  report_tables_behind(result.store(), order, notes);
  Attached attached(result.store(), {});
  attached.add({.name = "result",
                .schema = "main",
                .heading = settled_heading(result.survey(), notes),
                .query = "SELECT * FROM result"});
  write(request_for(result.store(), order), result.store(), attached, notes);
}

}  // namespace frontend
