#include "ext/frontends/outputs/report/report.h"

#include <algorithm>

#include "ext/frontends/support/text.h"

namespace frontend {
namespace {

using Cells = std::vector<std::string>;

constexpr std::string_view kPageStart = R"(<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width">
<title>Conversion report</title>
<style>
:root { color-scheme: light dark; font: 15px/1.45 system-ui, sans-serif; }
body { max-width: 70rem; margin: 2rem auto; padding: 0 1rem; }
h2 { margin-top: 2.2rem; font-size: 1.2rem; }
table { border-collapse: collapse; width: 100%; }
th, td { text-align: left; vertical-align: top; padding: .3rem .8rem .3rem 0; border-bottom: 1px solid #8884; }
td:last-child { overflow-wrap: anywhere; }
pre { margin: .3rem 0; padding: .5rem; background: #8882; white-space: pre-wrap; overflow-wrap: anywhere; max-height: 30rem; overflow: auto; }
@media print { pre { max-height: none; } }
</style>
<h1>Conversion report</h1>
)";

// If it `is_exact`, it is to be copied from the page, and nothing is spelled out.
std::string as_html(std::string_view text, bool is_exact = false) {
  std::string html;
  while (!text.empty()) {
    const char32_t code = take_character(text);
    std::string character;
    append_character(code, character);
    const bool is_layout = code == '\n' || code == '\r' || code == '\t';
    html += code == '<' || code == '>' || code == '&' || code == '"' || (is_exact && code == '\r')
                ? legacy::concat("&#", uint32_t{code}, ';')
            : is_layout || is_exact ? character
                                    : harmless(character);
  }
  return html;
}

Cells html_cells(Cells texts) {
  for (std::string& text : texts) {
    text = as_html(text);
  }
  return texts;
}

// The cells of `rows` are HTML. Nothing if there are no rows.
std::string html_section(std::string_view title, const Cells& heading,
                         const std::vector<Cells>& rows) {
  std::string html = legacy::concat("<h2>", title, " (", rows.size(), ")</h2>\n<table>\n<tr><th>",
                                    joined(heading, "<th>"), '\n');
  for (const Cells& row : rows) {
    html += "<tr><td>" + joined(row, "<td>") + '\n';
  }
  return rows.empty() ? "" : html + "</table>\n";
}

std::string summary_of(const Account& account) {
  uint64_t written = 0;
  uint64_t rows = 0;
  for (const Account::Table& table : account.tables) {
    written += table.fate.empty() ? 1 : 0;
    rows += table.rows;
  }
  const auto errors = static_cast<uint64_t>(
      std::count_if(account.notes.begin(), account.notes.end(),
                    [](const Notes::Note& note) { return note.kind == Notes::Note::Kind::error; }));
  return legacy::concat(
      "<p>sqlite-legacy " LEGACY_VERSION " wrote <strong>", counted(written, "table"),
      "</strong> with <strong>", counted(rows, "row"), "</strong> to ", as_html(account.target),
      account.dialect != nullptr ? legacy::concat(", for ", account.dialect->traits().name) : "",
      ". ",
      errors > 0 ? "<strong>There " + std::string(errors > 1 ? "were " : "was ") +
                       counted(errors, "error") + ".</strong>"
                 : "There was no error.",
      "</p>\n");
}

std::string fate_of(const Account::File& file, const Account& account) {
  std::vector<std::string> fates;
  for (const Account::Table& table : account.tables) {
    if (table.path == file.path) {
      fates.push_back(table.fate.empty() ? "became " + table.new_name
                                         : table.name + ": " + table.fate);
    }
  }
  return !fates.empty()          ? joined(fates, "; ")
         : !file.table.empty()   ? "goes with " + file.table
         : !file.message.empty() ? file.message
         : file.role == "other"  ? "passed over"
                                 : "";
}

std::string findings_of(const Plan& plan, Finding::Sort sort, std::string_view title) {
  constexpr size_t kLongestOpen = 600;
  std::vector<Cells> rows;
  for (const Finding& finding : plan.findings) {
    if (finding.sort == sort) {
      const std::string source =
          finding.source.empty() ? "" : "<pre>" + as_html(finding.source) + "</pre>";
      rows.push_back({as_html(finding.table),
                      as_html(finding.message) +
                          (finding.source.size() > kLongestOpen
                               ? "<details><summary>Source</summary>" + source + "</details>"
                               : source)});
    }
  }
  return html_section(title, {"Table", "What"}, rows);
}

std::string kept_in(const Plan& plan) {
  std::vector<Cells> rows;
  const auto names_of = [](const PlannedTable& table, const std::vector<size_t>& columns) {
    Cells names;
    for (const size_t column : columns) {
      names.push_back(table.columns[column].name);
    }
    return joined(names);
  };
  for (const PlannedTable& table : plan.tables) {
    const auto add = [&](std::string_view what, const std::string& detail) {
      rows.push_back(html_cells({table.name, std::string(what), detail}));
    };
    for (const PlannedKey& key : table.keys) {
      add(key.role == Key::Role::index ? "index" : legacy::concat(name_of(key.role), " key"),
          names_of(table, key.columns));
    }
    for (const PlannedRelation& relation : table.relations) {
      const PlannedTable& parent = plan.tables[relation.parent];
      add(relation.is_valid ? "relation" : "relation, for new rows",
          legacy::concat(names_of(table, relation.columns), " to ", parent.name, " (",
                         names_of(parent, relation.parent_columns), "); on update ",
                         relation.on_update == "cascade" ? "cascade" : "restrict", ", on delete ",
                         relation.on_delete == "cascade" ? "cascade" : "restrict"));
    }
    Cells not_null;
    for (const PlannedColumn& column : table.columns) {
      if (column.not_null) {
        not_null.push_back(column.name);
      }
      if (column.counts) {
        add("counter",
            legacy::concat(column.name, " goes on from ", column.next_value.value_or(1)));
      } else if (!column.default_value.is_null() || !column.default_clock.empty()) {
        add("default", column.name + ": " +
                           (column.default_clock.empty()
                                ? enclosed(plain_text(column.default_value.get()), '\'')
                                : "the present " + column.default_clock));
      }
    }
    if (!not_null.empty()) {
      add("not null", joined(not_null));
    }
  }
  return html_section("Kept", {"Table", "What", "Columns"}, rows);
}

std::string check_in(const Plan& plan, const Dialect& dialect) {
  std::string sql;
  for (const PlannedTable& table : plan.tables) {
    sql += table.check + ";\n";
  }
  return legacy::concat(
      "<h2>The check</h2>\n<p>Each query compares a table's number of rows, and a checksum of each "
      "column, with those of the "
      "files. It gives NULL if all agree, and else says where they do not.",
      dialect.traits().name == "SQLite" ? " It needs the extension sqlite-legacy to be loaded."
                                        : "",
      "</p>\n<pre id=\"check\">", as_html(sql, true), "</pre>\n");
}

}  // namespace

std::string report_of(const Account& account) {
  std::vector<Cells> tables;
  std::vector<Cells> notes;
  std::vector<Cells> files;
  for (const Account::Table& table : account.tables) {
    tables.push_back(html_cells({table.name, table.fate.empty() ? std::to_string(table.rows) : "",
                                 table.fate.empty() ? table.new_name : table.fate}));
  }
  for (const Notes::Note& note : account.notes) {
    notes.push_back(html_cells(
        {note.kind == Notes::Note::Kind::error ? "error" : "warning", note.table, note.message}));
  }
  for (const Account::File& file : account.files) {
    files.push_back(html_cells({file.path, file.role, fate_of(file, account)}));
  }
  std::string html =
      legacy::concat(kPageStart, summary_of(account),
                     html_section("Tables", {"In the files", "Rows", "Became"}, tables),
                     html_section("Warnings and errors", {"", "Table", "Message"}, notes));
  if (const Plan* plan = account.plan) {
    html += findings_of(*plan, Finding::Sort::renamed, "Renamed") +
            findings_of(*plan, Finding::Sort::retyped, "Given another type") +
            findings_of(*plan, Finding::Sort::weakened, "Weakened") +
            findings_of(*plan, Finding::Sort::remark, "Behaves otherwise") +
            findings_of(*plan, Finding::Sort::left_out, "Not carried over") + kept_in(*plan);
  }
  html += html_section("Files", {"File", "Role", "What became of it"}, files);
  return html + (account.plan != nullptr ? check_in(*account.plan, *account.dialect) : "") +
         "</html>\n";
}

}  // namespace frontend
