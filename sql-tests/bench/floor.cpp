// A virtual table that decodes nothing: floor(N) has N rows of constants, in the benchmark table's
// columns. What a query costs on it is SQLite's own share, which no module can go below. So its
// text is never copied, and it needs no C++ runtime, which takes over a millisecond to load.
#include <sqlite3ext.h>

#include <cstdlib>
#include <string_view>

SQLITE_EXTENSION_INIT1

namespace {

struct Table : sqlite3_vtab {
  sqlite3_int64 rows;
};

struct Cursor : sqlite3_vtab_cursor {
  sqlite3_int64 left;
};

sqlite3_int64& left(sqlite3_vtab_cursor* cursor) { return static_cast<Cursor*>(cursor)->left; }

template <class Object>
Object* zeroed() {
  return static_cast<Object*>(std::calloc(1, sizeof(Object)));
}

int connect(sqlite3* db, void* /*data*/, int count, const char* const* arguments,
            sqlite3_vtab** table, char** /*error*/) {
  auto* const made = zeroed<Table>();
  if (made == nullptr) {
    return SQLITE_NOMEM;
  }
  made->rows = count > 3 ? std::strtoll(arguments[3], nullptr, 10) : 0;
  *table = made;
  return sqlite3_declare_vtab(db,
                              "CREATE TABLE x(id INTEGER, amount REAL, day TEXT, paid INTEGER, "
                              "name TEXT, city TEXT, note TEXT)");
}

int disconnect(sqlite3_vtab* table) {
  std::free(table);
  return SQLITE_OK;
}

int column(sqlite3_vtab_cursor* /*cursor*/, sqlite3_context* context, int index) {
  static constexpr std::string_view kTexts[] = {"",
                                                "",
                                                "1999-12-31",
                                                "",
                                                "Constant Customer",
                                                "Constantville",
                                                "a constant note about as long as the average one"};
  if (const std::string_view text = kTexts[index]; !text.empty()) {
    sqlite3_result_text(context, text.data(), static_cast<int>(text.size()), SQLITE_STATIC);
  } else if (index == 1) {
    sqlite3_result_double(context, 1.5);
  } else {
    sqlite3_result_int64(context, 1);
  }
  return SQLITE_OK;
}

constexpr sqlite3_module kModule = {
    .xCreate = connect,
    .xConnect = connect,
    .xBestIndex = [](sqlite3_vtab*, sqlite3_index_info*) { return SQLITE_OK; },
    .xDisconnect = disconnect,
    .xDestroy = disconnect,
    .xOpen =
        [](sqlite3_vtab*, sqlite3_vtab_cursor** cursor) {
          *cursor = zeroed<Cursor>();
          return *cursor != nullptr ? SQLITE_OK : SQLITE_NOMEM;
        },
    .xClose =
        [](sqlite3_vtab_cursor* cursor) {
          std::free(cursor);
          return SQLITE_OK;
        },
    .xFilter =
        [](sqlite3_vtab_cursor* cursor, int, const char*, int, sqlite3_value**) {
          left(cursor) = static_cast<Table*>(cursor->pVtab)->rows;
          return SQLITE_OK;
        },
    .xNext =
        [](sqlite3_vtab_cursor* cursor) {
          --left(cursor);
          return SQLITE_OK;
        },
    .xEof = [](sqlite3_vtab_cursor* cursor) { return left(cursor) == 0 ? 1 : 0; },
    .xColumn = column,
    .xRowid =
        [](sqlite3_vtab_cursor* cursor, sqlite3_int64* rowid) {
          *rowid = -left(cursor);
          return SQLITE_OK;
        },
};

}  // namespace

extern "C" int sqlite3_floor_init(sqlite3* db, char** /*error*/, const sqlite3_api_routines* api) {
  SQLITE_EXTENSION_INIT2(api);
  return sqlite3_create_module(db, "floor", &kModule, nullptr);
}
