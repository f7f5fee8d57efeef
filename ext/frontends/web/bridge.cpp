// What the page's worker calls besides SQLite's own functions: connections with the extension, and
// the command's writers. worker/engine.d.ts declares them for JavaScript.
#include <map>

#include "ext/frontends/outputs/registry.h"
#include "ext/frontends/rows/copy.h"
#include "ext/frontends/support/errors.h"

namespace frontend {
namespace {

// A column that comes straight from a table keeps its kind, so that a date stays one in Excel.
Heading heading_of_query(const Database& database, const char* name, const char* sql) {
  const Query query(database, sql);
  Heading heading{name, {}};
  std::map<std::pair<std::string, std::string>, Heading> tables;
  for (int column = 0; const std::string& column_name : query.column_names()) {
    Field& field = heading.fields.emplace_back();
    if (const char* origin = sqlite3_column_origin_name(query.get(), column)) {
      const std::pair<std::string, std::string> table(
          sqlite3_column_database_name(query.get(), column),
          sqlite3_column_table_name(query.get(), column));
      if (!tables.contains(table)) {
        tables[table] = heading_of_table(database, table.first, table.second);
      }
      for (const Field& known : tables[table].fields) {
        field = known.name == origin ? known : field;
      }
    }
    field.name = column_name;
    ++column;
  }
  return heading;
}

// The one file that is being written.
struct Download {
  std::unique_ptr<Sink> sink;
  Heading heading;
  Notes notes;
  std::string note;
};

Download download;

// 0 if the step failed, in which case the notes say why.
template <class Step>
int noting_errors(const char* table, Step step) noexcept {
  try {
    step();
    return 1;
  } catch (const std::exception& error) {
    download.notes.fail(table, error.what());
    // Only a table that cannot be read leaves the rest of the file sound.
    if (dynamic_cast<const SourceError*>(&error) == nullptr) {
      download.sink.reset();
    }
    return 0;
  }
}

}  // namespace

extern "C" {

// Null if memory has run out.
Database* page_connect() noexcept {
  try {
    return new Database(":memory:");
  } catch (const std::exception&) {
    return nullptr;
  }
}

sqlite3* page_handle(Database* database) noexcept { return database->get(); }

void page_disconnect(Database* database) noexcept { delete database; }

int page_begin_file(const char* format, const char* path, int escapes_formulas) noexcept {
  download = {};
  return noting_errors("", [&] {
    download.sink = output_named(format).open({path, escapes_formulas != 0});
  });
}

int page_add_table(Database* database, const char* name, const char* sql) noexcept {
  return !download.sink ? 0 : noting_errors(name, [&] {
    download.heading = heading_of_query(*database, name, sql);
    copy_rows(*database, sql, download.heading, *download.sink, download.notes, [](uint64_t) {});
  });
}

int page_end_file() noexcept {
  return !download.sink ? 0 : noting_errors("", [] {
    download.sink->finish(download.notes);
    download.sink.reset();
  });
}

// The warnings and errors of the last file, each as "warning", "error" or, for a warning that the
// command has a flag for, "choice"; then a colon and the text.
// Null after the last.
const char* page_note(size_t index) noexcept {
  if (index >= download.notes.all().size()) {
    return nullptr;
  }
  const Notes::Note& note = download.notes.all()[index];
  download.note = (note.kind == Notes::Note::Kind::error ? "error:"
                   : note.flags.empty()                  ? "warning:"
                                                         : "choice:") +
                  note.table + (note.table.empty() ? "" : ": ") + note.message;
  return download.note.c_str();
}
}

}  // namespace frontend
