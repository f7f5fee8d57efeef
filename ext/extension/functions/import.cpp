#include "decoders/contract/scan.h"
#include "ext/extension/functions/copies.h"
#include "ext/extension/functions/destination.h"
#include "ext/extension/host/statement.h"
#include "ext/extension/host/values.h"

namespace legacy::ext {
namespace {

void bind_copy(sqlite3* db, sqlite3_stmt* statement, int place, Value value) {
  const char* bytes =
      value.is_number() || value.is_null() || value.bytes().empty() ? "" : value.bytes().data();
  switch (value.kind()) {
    case Value::Kind::null:
      return require_ok(db, sqlite3_bind_null(statement, place));
    case Value::Kind::integer:
      return require_ok(db, sqlite3_bind_int64(statement, place, value.integer()));
    case Value::Kind::real:
      return require_ok(db, sqlite3_bind_double(statement, place, value.real()));
    default:
      return require_ok(db, value.is_text()
                                ? sqlite3_bind_text64(statement, place, bytes, value.bytes().size(),
                                                      SQLITE_TRANSIENT, SQLITE_UTF8)
                                : sqlite3_bind_blob64(statement, place, bytes, value.bytes().size(),
                                                      SQLITE_TRANSIENT));
  }
}

class Import {
 public:
  Import(Connection& connection, SqlValues values)
      : db_(connection.db),
        request_(connection, values, Option::Scope::folder),
        destination_(db_, request_, "main"),
        tables_(tables_to_attach(request_.path, request_.options)) {}

  int64_t run() {
    // Taking a table back would abort the connection's other queries.
    const bool has_looked = running_statements() > 1;
    if (has_looked) {
      for_each_table(false);
    }
    if (!open_savepoint()) {
      // The statement that called us is itself writing. All that is left is to look before leaping.
      if (!has_looked) {
        for_each_table(false);
      }
      return for_each_table(true);
    }
    try {
      const int64_t count = for_each_table(true);
      Statement(db_, "RELEASE legacy_import").step();
      return count;
    } catch (...) {
      undo();
      throw;
    }
  }

 private:
  int running_statements() const {
    int count = 0;
    for (sqlite3_stmt* each = nullptr; (each = sqlite3_next_stmt(db_, each)) != nullptr;) {
      count += sqlite3_stmt_busy(each) != 0 ? 1 : 0;
    }
    return count;
  }

  bool open_savepoint() {
    was_in_transaction_ = sqlite3_get_autocommit(db_) == 0;
    const int code = sqlite3_exec(db_, "SAVEPOINT legacy_import", nullptr, nullptr, nullptr);
    require_ok(db_, code == SQLITE_BUSY ? SQLITE_OK : code);
    return code == SQLITE_OK;
  }

  // After an interrupt no statement runs, but SQLite rolls back when one that writes is stopped.
  void undo() {
    const char* sql =
        was_in_transaction_ ? "ROLLBACK TO legacy_import; RELEASE legacy_import" : "ROLLBACK";
    if (sqlite3_exec(db_, sql, nullptr, nullptr, nullptr) == SQLITE_INTERRUPT && first_creation_) {
      sqlite3_reset(first_creation_->get());
      sqlite3_step(first_creation_->get());
    }
  }

  int64_t for_each_table(bool copies) {
    for (const ListedTable& listed : tables_) {
      try {
        std::shared_ptr<void> lease;
        const auto table = open_leased([&] { return listed.open(request_.options); }, lease);
        naming_file(listed.path, [&] {
          read(*table, copies ? destination_.qualified(destination_.claim_name(listed)) : "");
        });
      } catch (const Error& error) {
        throw error.preceded_by(
            concat("nothing was imported, since table ", listed.name, " cannot be read: "));
      }
    }
    return static_cast<int64_t>(tables_.size());
  }

  // Returns the statement that inserts a row.
  Statement create(const std::string& name, const Schema& schema,
                   const std::vector<size_t>& positions) {
    std::string declarations;
    std::string parameters;
    for (const size_t position : positions) {
      const Column& column = schema.columns[position];
      declarations += concat(declarations.empty() ? "" : ", ", quoted_name(column.name), ' ',
                             copy_type_of(column));
      parameters += parameters.empty() ? "?" : ", ?";
    }
    Statement creation(
        db_, concat("CREATE TABLE ", name, '(', positions.empty() ? "_empty" : declarations, ')'));
    creation.step();
    if (!first_creation_) {
      first_creation_ = std::move(creation);
    }
    return {db_, concat("INSERT INTO ", name, " VALUES (", positions.empty() ? "NULL" : parameters,
                        ')')};
  }

  // Copies nothing if `name` is empty.
  void read(Table& table, const std::string& name) {
    const Schema& schema = table.schema();
    const std::vector<size_t> positions = columns_to_copy(schema.columns, request_.options);
    std::optional<Statement> insert;
    if (!name.empty()) {
      insert = create(name, schema, positions);
    }
    for_each_row(table, [&](Cursor& cursor, const Row& row) {
      for (int place = 1; const size_t position : positions) {
        const Value value = named_cell(cursor, row, schema.columns, position);
        if (insert) {
          bind_copy(db_, insert->get(), place++, value);
        }
      }
      if (insert) {
        insert->step();
        sqlite3_reset(insert->get());
      }
    });
  }

  sqlite3* db_;
  Request request_;
  Destination destination_;
  std::vector<ListedTable> tables_;
  bool was_in_transaction_ = false;
  std::optional<Statement> first_creation_;
};

}  // namespace

int64_t import_tables(Connection& connection, SqlValues values) {
  return Import(connection, values).run();
}

}  // namespace legacy::ext
