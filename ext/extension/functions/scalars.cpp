#include "decoders/base/ascii.h"
#include "decoders/base/md5.h"
#include "decoders/text/folding.h"
#include "decoders/text/text_decoder.h"
#include "ext/extension/functions/copies.h"
#include "ext/extension/functions/functions.h"
#include "ext/extension/host/guard.h"
#include "ext/extension/host/reconnecting.h"
#include "ext/extension/host/sqlite_error.h"
#include "ext/extension/host/statement.h"
#include "ext/extension/host/values.h"
#include "ext/extension/table/table.h"

namespace legacy::ext {
namespace {

// SQLite enforces it on statements alone. An authorizer may keep it from us.
bool is_query_only(sqlite3* db) try {
  Statement setting(db, "PRAGMA query_only");
  return setting.step() && setting.column(0) == Value::of_integer(1);
} catch (const SqliteError&) {
  return false;
}

int64_t run_task(std::string_view function, const std::function<uint64_t(Writer&)>& task,
                 Connection& connection, SqlValues values) {
  const std::string name = text_argument(values[0], "the table's name");
  VirtualTable* table = nullptr;
  with_table_named(connection, name, [&](VirtualTable& found) { table = &found; });
  if (table == nullptr) {
    fail(Fault::usage, function,
         " needs the name of a dbf table, or another of this extension's, which ", name, " is not");
  }
  if (is_query_only(connection.db)) {
    fail(Fault::read_only, function, " writes, which PRAGMA query_only forbids");
  }
  return static_cast<int64_t>(table->writer().run_alone(function, task));
}

int64_t pack(Connection& connection, SqlValues values) {
  return run_task("legacy_pack", &Writer::pack, connection, values);
}

int64_t reindex(Connection& connection, SqlValues values) {
  return run_task("legacy_reindex", &Writer::reindex, connection, values);
}

// SQLite keeps a virtual table's columns until it reads the schema again.
int64_t alter(Connection& connection, SqlValues values) {
  const std::vector<Alteration> changes =
      parse_alterations(text_argument(values[1], "the changes"));
  if (sqlite3_get_autocommit(connection.db) != 0 && !may_reconnect_tables(connection.db)) {
    fail(Fault::usage,
         "legacy_alter must run by itself, in a SELECT; end the connection's other statements "
         "first");
  }
  const int64_t columns = run_task(
      "legacy_alter", [&](Writer& writer) { return writer.alter(changes); }, connection, values);
  reconnect_tables(connection.db);
  return columns;
}

struct Function {
  const char* name;
  int fewest_arguments;
  int most_arguments;
  int64_t (*run)(Connection&, SqlValues);
};

constexpr Function kFileFunctions[] = {
    {"legacy_attach", 1, 2, attach},        {"legacy_export", 2, 3, export_query},
    {"legacy_import", 1, 2, import_tables}, {"legacy_pack", 1, 1, pack},
    {"legacy_reindex", 1, 1, reindex},      {"legacy_alter", 2, 2, alter},
};

void call(sqlite3_context* context, int count, sqlite3_value** values) {
  guarded(sqlite3_context_db_handle(context), context, [&] {
    const auto& function = *static_cast<Registration<Function>*>(sqlite3_user_data(context));
    sqlite3_result_int64(
        context, function.subject.run(*function.connection, {values, static_cast<size_t>(count)}));
  });
}

struct ColumnFact {
  const char* name;
  std::string_view (*of)(const Column&);
};

constexpr ColumnFact kColumnFacts[] = {
    {"legacy_kind", [](const Column& column) { return name_of(column.kind); }},
    {"legacy_import_type", copy_type_of},
};

void tell_of_column(sqlite3_context* context, int /*count*/, sqlite3_value** values) {
  guarded_whole(sqlite3_context_db_handle(context), context, [&] {
    const auto& fact = *static_cast<Registration<ColumnFact>*>(sqlite3_user_data(context));
    const std::string name = text_argument(values[1], "the column's name");
    with_table_named(*fact.connection, text_argument(values[0], "the table's name"),
                     [&](const VirtualTable& table) {
                       for (const Column& column : table.columns()) {
                         if (equal_ignoring_case(column.name, name)) {
                           set_result(context, Value::of_text(fact.subject.of(column)));
                         }
                       }
                     });
  });
}

void tell_unenforced(sqlite3_context* context, int /*count*/, sqlite3_value** values) {
  guarded(sqlite3_context_db_handle(context), context, [&] {
    Connection& connection =
        **static_cast<std::shared_ptr<Connection>*>(sqlite3_user_data(context));
    with_table_named(
        connection, text_argument(values[0], "the table's name"), [&](VirtualTable& table) {
          std::shared_ptr<void> lease;
          set_result(context,
                     Value::of_text(table.snapshots().current(lease)->table->unenforced()));
        });
  });
}

// Like lower(), it takes a number or a blob as text.
void fold(sqlite3_context* context, int /*count*/, sqlite3_value** values) {
  guarded_whole(sqlite3_context_db_handle(context), context, [&] {
    if (sqlite3_value_type(values[0]) == SQLITE_NULL) {
      return;
    }
    const auto* text = reinterpret_cast<const char*>(sqlite3_value_text(values[0]));
    const auto size = static_cast<size_t>(sqlite3_value_bytes(values[0]));
    if (text == nullptr && size > 0) {
      throw std::bad_alloc();
    }
    const std::string folded = search_form({text, size});
    sqlite3_result_text64(context, folded.c_str(), folded.size(), SQLITE_TRANSIENT, SQLITE_UTF8);
  });
}

// SQLite gives zeroed memory, which is a sum of nothing.
static_assert(std::is_trivially_destructible_v<DigestSum> && alignof(DigestSum) <= 8);

void add_to_checksum(sqlite3_context* context, int /*count*/, sqlite3_value** values) {
  guarded_whole(sqlite3_context_db_handle(context), context, [&] {
    auto* sum = static_cast<DigestSum*>(sqlite3_aggregate_context(context, sizeof(DigestSum)));
    (sum != nullptr ? sum : throw std::bad_alloc())->add(value_of(values[0]));
  });
}

void end_checksum(sqlite3_context* context) {
  auto* sum = static_cast<DigestSum*>(sqlite3_aggregate_context(context, 0));
  sqlite3_result_int64(context, sum != nullptr ? static_cast<int64_t>(sum->total()) : 0);
}

void register_pure(sqlite3* db, const char* name, int arguments,
                   void (*function)(sqlite3_context*, int, sqlite3_value**)) {
  require_ok(db, sqlite3_create_function_v2(db, name, arguments,
                                            SQLITE_UTF8 | SQLITE_DETERMINISTIC | SQLITE_INNOCUOUS,
                                            nullptr, function, nullptr, nullptr, nullptr));
}

void version(sqlite3_context* context, int /*count*/, sqlite3_value** /*values*/) {
  sqlite3_result_text(context, LEGACY_VERSION, -1, SQLITE_STATIC);
}

}  // namespace

std::string text_argument(sqlite3_value* value, const char* what) {
  const Value text = value_of(value);
  if (text.is_null()) {
    fail(Fault::usage, what, " must be text, not NULL");
  }
  return text.is_number() ? number_text(text) : std::string(text.bytes());
}

std::vector<Argument> options_argument(SqlValues values, size_t position) {
  if (position >= values.size() || sqlite3_value_type(values[position]) == SQLITE_NULL) {
    return {};
  }
  return parse_argument_list(text_argument(values[position], "the options"));
}

OwnedValue text_or_null(std::string_view bytes) {
  return bytes.empty()
             ? OwnedValue()
             : OwnedValue(Value::of_text(to_utf8(ByteView(bytes), *Encoding::numbered(65001))));
}

void with_table_named(Connection& connection, const std::string& name,
                      const std::function<void(VirtualTable&)>& use) {
  // A table's own name may hold a dot.
  const size_t dot = name.find('.');
  const auto has_table = [&](const std::string& schema) {
    return sqlite3_db_readonly(connection.db, schema.c_str()) >= 0 &&
           Statement(connection.db,
                     concat("SELECT 1 FROM ", quoted_name(schema), ".sqlite_master WHERE name = ",
                            quoted_text(name.substr(dot + 1)), " COLLATE NOCASE"))
               .step();
  };
  const bool qualified = dot != std::string::npos && has_table(name.substr(0, dot));
  const std::string table_name = name.substr(qualified ? dot + 1 : 0);
  const Statement scan = connection.prepare(
      concat("SELECT 1 FROM ", qualified ? quoted_name(name.substr(0, dot)) + '.' : "",
             quoted_name(table_name)));
  VirtualTable* table = connection.planned.size() == 1 ? connection.planned[0] : nullptr;
  if (table != nullptr && equal_ignoring_case(table->name(), table_name)) {
    use(*table);
  }
}

void register_version(sqlite3* db) { register_pure(db, "legacy_version", 0, version); }

void register_scalar_functions(const std::shared_ptr<Connection>& connection) {
  sqlite3* db = connection->db;
  register_pure(db, "legacy_fold", 1, fold);
  require_ok(
      db, sqlite3_create_function_v2(db, "legacy_checksum", 1,
                                     SQLITE_UTF8 | SQLITE_DETERMINISTIC | SQLITE_INNOCUOUS, nullptr,
                                     nullptr, add_to_checksum, end_checksum, nullptr));
  if (connection->read_only) {
    return;
  }
  require_ok(db, sqlite3_create_function_v2(
                     db, "legacy_unenforced", 1, SQLITE_UTF8 | SQLITE_DIRECTONLY,
                     new std::shared_ptr(connection), tell_unenforced, nullptr, nullptr,
                     [](void* kept) { delete static_cast<std::shared_ptr<Connection>*>(kept); }));
  for (const ColumnFact& fact : kColumnFacts) {
    require_ok(db, sqlite3_create_function_v2(db, fact.name, 2, SQLITE_UTF8 | SQLITE_DIRECTONLY,
                                              new Registration<ColumnFact>{connection, fact},
                                              tell_of_column, nullptr, nullptr,
                                              Registration<ColumnFact>::destroy));
  }
  for (const Function& function : kFileFunctions) {
    for (int count = function.fewest_arguments; count <= function.most_arguments; ++count) {
      require_ok(
          db, sqlite3_create_function_v2(db, function.name, count, SQLITE_UTF8 | SQLITE_DIRECTONLY,
                                         new Registration<Function>{connection, function}, call,
                                         nullptr, nullptr, Registration<Function>::destroy));
    }
  }
}

}  // namespace legacy::ext
