#pragma once

#include <string>
#include <vector>

#include "ext/frontends/command/attached.h"
#include "ext/frontends/command/progress.h"
#include "ext/frontends/migration/plan.h"
#include "ext/frontends/rows/target.h"
#include "ext/frontends/structure/application.h"
#include "ext/frontends/support/notes.h"

namespace frontend {

struct Request {
  std::vector<std::string> paths;
  std::string last;  // the SQL of `query`, or the target of `convert`
  GivenOptions options;
  bool json = false;
  bool force = false;
  CsvStyle csv;
  std::vector<std::string> tables;
  std::vector<std::string> excluded;
  std::vector<std::string> keys;
  std::vector<std::string> relations;
  std::string output_kind;
  std::string report;
  std::string query;
  std::string blob_folder;
  GivenOptions export_options;
  Wishes wishes;
};

// The rows if there is one table, else as list_tables.
void look(const Request& request, Notes& notes);
void list_tables(const Request& request, Notes& notes);
void check_tables(const Request& request, Notes& notes);
void run_query(const Request& request, Notes& notes);
void convert(const Request& request, Notes& notes);
void describe(const Request& request, Notes& notes);
// It sets the exit status.
void diff(const Request& request, Notes& notes);

// JSON, a table on a terminal, or else CSV.
std::unique_ptr<Sink> standard_output(const Request& request);
Heading heading_for(const std::vector<std::string>& names);

void attach_all(const Request& request, Attached& attached);
// Of the entries that have no error, the chosen first, with the keys and relations that the user
// has given. Unless `whole`, it has only their columns.
Application application_of(const Request& request, const Database& database,
                           const Attached& attached, bool whole, Notes& notes);
// Reports the tables that do not open, with the way out, and the encodings that were guessed.
void report_entries(const Attached& attached, Notes& notes);
void report_unreadable(const std::string& table, const SourceError& error, Notes& notes);

}  // namespace frontend
