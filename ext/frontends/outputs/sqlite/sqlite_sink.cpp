#include "ext/frontends/outputs/sqlite/sqlite_sink.h"

#include <optional>

#include "ext/frontends/migration/planned_sink.h"
#include "ext/frontends/outputs/sqlite/sqlite_dialect.h"
#include "ext/frontends/rows/database.h"
#include "ext/frontends/rows/typed.h"
#include "ext/frontends/support/errors.h"
#include "ext/frontends/support/system.h"
#include "ext/frontends/support/text.h"

namespace frontend {
namespace {

template <class Step>
void writing(Step step) {
  try {
    step();
  } catch (const SourceError& error) {
    throw std::runtime_error(std::string("cannot write: ") + error.what());
  }
}

// The new database. It is a draft, so it needs a journal only for taking out a table.
class NewDatabase {
 public:
  explicit NewDatabase(const Target& target)
      : keeps_digits_(target.keeps_digits), database_(text_of(target.path)) {
    run("PRAGMA journal_mode = MEMORY; PRAGMA foreign_keys = OFF; BEGIN");
  }

  const Database& database() const { return database_; }
  void run(const std::string& sql) {
    writing([&] { database_.run(sql); });
  }

  // With the types that legacy_import declares.
  void create_plain(const Heading& heading, const std::string& name,
                    const std::vector<std::string>& columns) {
    std::vector<std::string> definitions;
    for (const Field& field : heading.fields) {
      definitions.push_back(enclosed(columns[definitions.size()], '"') + ' ' +
                            (converts_digits(field) ? field.number_type : field.copy_type));
    }
    run("CREATE TABLE " + enclosed(name, '"') + '(' + joined(definitions) + ')');
  }

  void start_rows(const std::string& name, size_t columns) {
    rounded_ = {};
    writing([&] {
      insert_.emplace(database_, "INSERT INTO " + enclosed(name, '"') + " VALUES (" +
                                     joined(std::vector<std::string>(columns, "?")) + ')');
    });
  }

  // These two return the cells as they were stored.
  std::span<const Cell> add_plain(const Heading& heading, std::span<const Cell> row,
                                  uint64_t number) {
    cells_.assign(row.begin(), row.end());
    for (size_t column = 0; Cell & cell : cells_) {
      const Field& field = heading.fields[column++];
      const Typed value = converts_digits(field) ? typed(cell, field) : Typed();
      if (value.is_rounded) {
        rounded_.add(field, number, cell);
      }
      make_number(cell, value);
    }
    return insert();
  }

  std::span<const Cell> add_exact(const PlannedTable& table, std::span<const Cell> row) {
    static const Field kNumber{.kind = Kind::integer};
    cells_.assign(row.begin(), row.end());
    texts_.resize(row.size());
    for (size_t column = 0; column < row.size(); ++column) {
      Cell& cell = cells_[column];
      if (const Kind kind = table.columns[column].kind; legacy::is_numeric(kind)) {
        make_number(cell, typed(cell, kNumber));
      } else if (kind == Kind::text && cell.type == Cell::Type::real) {
        cell = text_or_null(texts_[column] = plain_text(cell));  // SQLite would keep 15 digits
      }
    }
    return insert();
  }

  void tell_of_rounding(const std::string& table, Notes& notes) const {
    if (rounded_.count > 0) {
      notes.warn(table, "SQLite's REAL rounds " + rounded_.words(),
                 "-o numbers=text keeps every digit");
    }
  }

 private:
  bool converts_digits(const Field& field) const {
    return !keeps_digits_ && !field.number_type.empty();
  }

  static void make_number(Cell& cell, const Typed& value) {
    if (value.type == Typed::Type::integer) {
      cell = {Cell::Type::integer, value.count};
    } else if (value.type == Typed::Type::real) {
      cell = {Cell::Type::real, 0, value.real};
    }
  }

  std::span<const Cell> insert() {
    writing([&] { insert_.value().run_with(cells_); });
    return cells_;
  }

  bool keeps_digits_;
  Database database_;
  std::optional<Query> insert_;
  std::vector<Cell> cells_;
  std::vector<std::string> texts_;
  Tally rounded_;
};

// Takes the tables as they come, in one pass.
class SqliteSink final : public Sink {
 public:
  explicit SqliteSink(const Target& target) : file_(target) {}

  void begin(const Heading& heading) override {
    heading_ = &heading;
    file_.run("SAVEPOINT one");
    file_.create_plain(heading, heading.name, names_in(heading));
    file_.start_rows(heading.name, heading.fields.size());
  }
  void add(std::span<const Cell> row, uint64_t number) override {
    file_.add_plain(*heading_, row, number);
  }
  void end(Notes& notes) override {
    file_.run("RELEASE one");
    file_.tell_of_rounding(heading_->name, notes);
  }
  void abandon() override { file_.run("ROLLBACK TO one; RELEASE one"); }
  void finish(Notes& /*notes*/) override { file_.run("COMMIT"); }

 private:
  NewDatabase file_;
  const Heading* heading_ = nullptr;
};

class PlannedSqliteSink final : public PlannedSink {
 public:
  explicit PlannedSqliteSink(const Target& target)
      : PlannedSink(*target.plan, sqlite_dialect()), file_(target) {
    file_.run("PRAGMA cache_size = -150000");  // rows do not come in the order of their keys
    for (const PlannedTable& each : plan_.tables) {
      names_.claim(each.name);
    }
  }

  void add(std::span<const Cell> row, uint64_t number) override {
    const std::span<const Cell> stored = plan_.has_exact_types
                                             ? file_.add_exact(table(), row)
                                             : file_.add_plain(table().heading, row, number);
    if (check_) {
      check_->add_stored(stored);
    }
  }

  void finish(Notes& /*notes*/) override {
    file_.run("COMMIT; PRAGMA shrink_memory");
    for (const PlannedTable& each : plan_.tables) {
      if (Query verdict(file_.database(), plan_.wishes.verify ? each.check : "");
          verdict.step() && verdict.row()[0].type != Cell::Type::null) {
        throw std::runtime_error("when it is read back, " + verdict.text(0));
      }
    }
  }

 private:
  void begin_table() override {
    if (plan_.has_exact_types) {
      file_.run(sqlite_creation_of(table(), plan_));
    } else {
      std::vector<std::string> columns;
      for (const PlannedColumn& column : table().columns) {
        columns.push_back(column.name);
      }
      file_.create_plain(table().heading, table().name, columns);
    }
    file_.start_rows(table().name, table().columns.size());
  }

  void end_table(Notes& notes) override {
    file_.run(sqlite_completion_of(table(), plan_, names_));
    file_.tell_of_rounding(table().heading.name, notes);
  }

  NewDatabase file_;
  DistinctNames names_{std::string::npos};
};

}  // namespace

std::unique_ptr<Sink> sqlite_sink(const Target& target) {
  if (target.plan != nullptr) {
    return std::make_unique<PlannedSqliteSink>(target);
  }
  return std::make_unique<SqliteSink>(target);
}

void require_no_journal(const std::filesystem::path& database) {
  for (const char* ending : {"-wal", "-journal"}) {
    if (std::filesystem::exists(std::filesystem::path(database) += ending)) {
      throw WrongCall(text_of(database) + ending +
                      " exists, so that database may be in use; close it, or choose another name");
    }
  }
}

}  // namespace frontend
