#include "ext/frontends/outputs/sqlite/sqlite_sink.h"

#include <optional>

#include "ext/frontends/rows/database.h"
#include "ext/frontends/rows/typed.h"
#include "ext/frontends/support/errors.h"
#include "ext/frontends/support/system.h"
#include "ext/frontends/support/text.h"

namespace frontend {
namespace {

// The file is a draft, so it needs a journal only for taking out a table.
class SqliteSink final : public Sink {
 public:
  explicit SqliteSink(const Target& target)
      : keeps_digits_(target.keeps_digits), database_(text_of(target.path)) {
    writing([&] { database_.run("PRAGMA journal_mode = MEMORY; BEGIN"); });
  }

  void begin(const Heading& heading) override {
    heading_ = &heading;
    rounded_ = {};
    std::string columns;
    std::string parameters;
    for (const Field& field : heading.fields) {
      columns += (columns.empty() ? "" : ", ") + enclosed(field.name, '"') + ' ' +
                 (converts_digits(field) ? field.number_type : field.copy_type);
      parameters += parameters.empty() ? "?" : ", ?";
    }
    const std::string name = enclosed(heading.name, '"');
    writing([&] {
      database_.run("SAVEPOINT one; CREATE TABLE " + name + '(' + columns + ')');
      insert_.emplace(database_, "INSERT INTO " + name + " VALUES (" + parameters + ')');
    });
  }

  void add(std::span<const Cell> row, uint64_t number_of_row) override {
    cells_.assign(row.begin(), row.end());
    for (size_t column = 0; column < cells_.size(); ++column) {
      const Field& field = heading_->fields[column];
      Cell& cell = cells_[column];
      const Typed number = converts_digits(field) ? typed(cell, field) : Typed();
      if (number.is_rounded) {
        rounded_.add(field, number_of_row, cell);
      }
      if (number.type == Typed::Type::integer) {
        cell = {Cell::Type::integer, number.count};
      } else if (number.type == Typed::Type::real) {
        cell = {Cell::Type::real, 0, number.real};
      }
    }
    writing([&] { insert_.value().run_with(cells_); });
  }

  void end(Notes& notes) override {
    writing([&] { database_.run("RELEASE one"); });
    if (rounded_.count > 0) {
      notes.warn(heading_->name, "SQLite's REAL rounds " + rounded_.words(),
                 "-o numbers=text keeps every digit");
    }
  }

  void abandon() override {
    writing([&] { database_.run("ROLLBACK TO one; RELEASE one"); });
  }
  void finish(Notes& /*notes*/) override {
    writing([&] { database_.run("COMMIT"); });
  }

 private:
  bool converts_digits(const Field& field) const {
    return !keeps_digits_ && !field.number_type.empty();
  }

  template <class Step>
  static void writing(Step step) {
    try {
      step();
    } catch (const SourceError& error) {
      throw std::runtime_error(std::string("cannot write: ") + error.what());
    }
  }

  bool keeps_digits_;
  Database database_;
  std::optional<Query> insert_;
  const Heading* heading_ = nullptr;
  std::vector<Cell> cells_;
  Tally rounded_;
};

}  // namespace

std::unique_ptr<Sink> sqlite_sink(const Target& target) {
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
