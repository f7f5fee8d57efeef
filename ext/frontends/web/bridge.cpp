// What the page's worker calls besides SQLite's own functions. worker/engine.d.ts declares them for
// JavaScript. One that returns 0 has failed, and page_notes says why.
#include "ext/frontends/support/errors.h"
#include "ext/frontends/web/download.h"
#include "ext/frontends/web/keeping.h"
#include "ext/frontends/web/watch.h"

namespace frontend {
namespace {

Notes last_notes;
Watch watch;
std::optional<Result> last_result;

template <class Step>
int noting_errors(Step step) noexcept {
  last_notes = {};
  try {
    step();
    return 1;
  } catch (const SourceError& error) {
    last_notes.fail("", error.what(), error.facts());
  } catch (const std::exception& error) {
    last_notes.fail("", error.what());
  }
  return 0;
}

}  // namespace

extern "C" {

// `kept` is what page_keep was given, or empty.
Database* page_connect(const char* kept) noexcept {
  std::unique_ptr<Database> database;
  return noting_errors([&] {
           database = std::make_unique<Database>(":memory:");
           sqlite3_db_config(database->get(), SQLITE_DBCONFIG_DQS_DML, 0, nullptr);
           watch.start(*database);
           if (*kept != '\0') {
             restore(*database, kept);
           }
         }) != 0
             ? database.release()
             : nullptr;
}

sqlite3* page_handle(Database* database) noexcept { return database->get(); }

void page_disconnect(Database* database) noexcept { delete database; }

int page_keep(Database* database, const char* path) noexcept {
  return noting_errors([&] { keep(*database, path); });
}

// Until page_unguard, a statement that would drop or alter that table of main is not prepared.
int page_guard(const char* table) noexcept {
  return noting_errors([&] { watch.guarded.insert(table); });
}

void page_unguard() noexcept { watch.guarded.clear(); }

// Gives a note for each table and view that the statement reads.
int page_tables_read(Database* database, const char* sql) noexcept {
  return noting_errors([&] {
    watch.read.clear();
    const Query prepared(*database, sql);
    for (const std::string& table : watch.read) {
      last_notes.tell(table, "");
    }
  });
}

// Starts a statement as the one result. Returns the connection that has its rows.
sqlite3* page_run(Database* database, const char* sql) noexcept {
  last_result.reset();
  return noting_errors([&] { last_result.emplace(*database, sql); }) != 0
             ? last_result.value().store().get()
             : nullptr;
}

int page_fetch(double rows) noexcept {
  return noting_errors([&] { last_result.value().fetch(static_cast<uint64_t>(rows)); });
}

void page_close_result() noexcept { last_result.reset(); }

// Without a connection, it saves the result.
int page_save(Database* database, const char* order) noexcept {
  return noting_errors([&] {
    database != nullptr ? save_tables(*database, order, last_notes)
                        : save_result(last_result.value(), order, last_notes);
  });
}

// Those of the last call, as a JSON array of names.js's Note.
const char* page_notes() noexcept try {
  static std::string json;
  json = "[";
  for (const Notes::Note& note : last_notes.all()) {
    json += json.size() > 1 ? ",{\"isError\":" : "{\"isError\":";
    json += note.kind == Notes::Note::Kind::error ? "true" : "false";
    for (const auto& [key, text] : {std::pair("table", note.table),
                                    {"text", note.message},
                                    {"flags", note.flags},
                                    {"remedy", note.cause.remedy},
                                    {"errorKind", note.cause.kind}}) {
      append_json({Cell::Type::text, 0, 0, text}, json += legacy::concat(",\"", key, "\":"));
    }
    json += '}';
  }
  return (json += ']').c_str();
} catch (const std::exception&) {
  return R"([{"isError":true,"table":"","text":"out of memory","flags":"","remedy":"","errorKind":""}])";
}
}

}  // namespace frontend
