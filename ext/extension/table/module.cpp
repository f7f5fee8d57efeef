// SQLite's callbacks for the formats' modules, each a guarded call into a C++ object.
#include "ext/extension/table/module.h"

#include "ext/extension/host/guard.h"
#include "ext/extension/host/statement.h"
#include "ext/extension/table/cursor.h"
#include "ext/extension/table/table.h"

namespace legacy::ext {
namespace {

VirtualTable& table_of(sqlite3_vtab* table) { return *static_cast<VirtualTable*>(table); }
CursorHandle& cursor_of(sqlite3_vtab_cursor* cursor) { return *static_cast<CursorHandle*>(cursor); }

template <class Work>
int interruptibly(sqlite3_vtab* table, Work&& work) {
  return guarded(table_of(table).connection().db, &table->zErrMsg, work);
}

template <class Work>
int to_the_end(sqlite3_vtab* table, Work&& work) {
  return guarded_whole(table_of(table).connection().db, &table->zErrMsg, work);
}

// Two instances, because one function for both xCreate and xConnect makes a module eponymous.
template <bool kCreating>
int construct(sqlite3* db, void* module, int count, const char* const* arguments,
              sqlite3_vtab** table, char** error) {
  return guarded(db, error, [&] {
    *table = new VirtualTable(*static_cast<Registration<Format>*>(module),
                              {arguments, static_cast<size_t>(count)}, kCreating);
  });
}

int disconnect(sqlite3_vtab* table) {
  delete &table_of(table);
  return SQLITE_OK;
}

int destroy(sqlite3_vtab* table) {
  const int code = to_the_end(table, [&] { table_of(table).writer().require_droppable(); });
  return code == SQLITE_OK ? disconnect(table) : code;
}

int best_index(sqlite3_vtab* table, sqlite3_index_info* info) {
  return interruptibly(table, [&] { info->idxNum = table_of(table).plan(info); });
}

int rename(sqlite3_vtab* table, const char* name) {
  return to_the_end(table, [&] { table_of(table).rename(name); });
}

int open(sqlite3_vtab* table, sqlite3_vtab_cursor** cursor) {
  return interruptibly(table, [&] { *cursor = new CursorHandle(table_of(table)); });
}

int close(sqlite3_vtab_cursor* cursor) {
  delete &cursor_of(cursor);
  return SQLITE_OK;
}

int filter(sqlite3_vtab_cursor* cursor, int plan, const char* /*description*/, int count,
           sqlite3_value** values) {
  return interruptibly(cursor->pVtab, [&] {
    cursor_of(cursor).start(plan, {values, static_cast<size_t>(count)});
  });
}

[[gnu::noinline]] int next_batch(sqlite3_vtab_cursor* cursor) {
  return interruptibly(cursor->pVtab, [&] { cursor_of(cursor)->next_batch(); });
}

int next(sqlite3_vtab_cursor* cursor) {
  return cursor_of(cursor)->next_in_batch() ? SQLITE_OK : next_batch(cursor);
}

int at_end(sqlite3_vtab_cursor* cursor) { return cursor_of(cursor)->at_end() ? 1 : 0; }

int column(sqlite3_vtab_cursor* cursor, sqlite3_context* context, int index) {
  return cursor_of(cursor)->deliver(static_cast<size_t>(index), context);
}

int rowid(sqlite3_vtab_cursor* cursor, sqlite3_int64* rowid) {
  CursorHandle& handle = cursor_of(cursor);
  *rowid = handle->rowid();
  return handle.gives_first_rowid() ? to_the_end(cursor->pVtab, [&] { handle.note_first_rowid(); })
                                    : SQLITE_OK;
}

int update(sqlite3_vtab* table, int count, sqlite3_value** values, sqlite3_int64* rowid) {
  return interruptibly(table, [&] {
    *rowid = table_of(table).writer().change({values, static_cast<size_t>(count)});
  });
}

int begin(sqlite3_vtab* table) {
  return interruptibly(table, [&] { table_of(table).writer().begin(); });
}

template <auto kStep, class... Arguments>
int transaction_step(sqlite3_vtab* table, Arguments... arguments) {
  return to_the_end(table, [&] { (table_of(table).writer().*kStep)(arguments...); });
}

template <auto kStep>
int transaction_end(sqlite3_vtab* table) {
  return to_the_end(table, [&] { (table_of(table).*kStep)(); });
}

constexpr sqlite3_module kModule = {
    .iVersion = 2,
    .xCreate = construct<true>,
    .xConnect = construct<false>,
    .xBestIndex = best_index,
    .xDisconnect = disconnect,
    .xDestroy = destroy,
    .xOpen = open,
    .xClose = close,
    .xFilter = filter,
    .xNext = next,
    .xEof = at_end,
    .xColumn = column,
    .xRowid = rowid,
    .xUpdate = update,
    .xBegin = begin,
    .xSync = transaction_end<&VirtualTable::sync>,
    .xCommit = transaction_end<&VirtualTable::commit>,
    .xRollback = transaction_end<&VirtualTable::rollback>,
    .xRename = rename,
    .xSavepoint = transaction_step<&TableWriter::savepoint, int>,
    .xRelease = transaction_step<&TableWriter::release, int>,
    .xRollbackTo = transaction_step<&TableWriter::rollback_to, int>,
};

}  // namespace

void register_module(const std::shared_ptr<Connection>& connection, const Format& format) {
  const std::string name(format.name);
  require_ok(connection->db, sqlite3_create_module_v2(connection->db, name.c_str(), &kModule,
                                                      new Registration<Format>{connection, format},
                                                      Registration<Format>::destroy));
}

}  // namespace legacy::ext
