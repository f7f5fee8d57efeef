// What the page's worker calls besides SQLite's own functions: connections with the extension, and
// the command's writers. worker/engine.d.ts declares them for JavaScript.
#include "ext/frontends/outputs/registry.h"
#include "ext/frontends/support/errors.h"

namespace frontend {
namespace {

// The one file that is being written.
struct Download {
  std::unique_ptr<TableWriter> sink;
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
    download.sink = output_named(format).open({path, {escapes_formulas != 0}});
  });
}

int page_add_table(Database* database, const char* name, const char* sql) noexcept {
  return !download.sink ? 0 : noting_errors(name, [&] {
    download.sink->copy({*database, sql}, heading_of_query(*database, name, sql), download.notes);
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
