#include <optional>

#include "ext/frontends/rows/database.h"
#include "ext/frontends/rows/sink.h"
#include "ext/frontends/support/errors.h"
#include "ext/frontends/support/system.h"
#include "ext/frontends/support/text.h"

namespace frontend {
namespace {

// The file is a draft, so it needs a journal only for taking out a table.
class SqliteSink final : public Sink {
 public:
  SqliteSink(const std::filesystem::path& path, bool converts_digits)
      : converts_digits_(converts_digits), database_(text_of(path)) {
    writing([&] { database_.run("PRAGMA journal_mode = MEMORY; BEGIN"); });
  }

  void begin(const Heading& heading) override {
    heading_ = &heading;
    rounded_ = {};
    std::string columns;
    std::string parameters;
    for (const Field& field : heading.fields) {
      const char* number_type = field.kind == Kind::integer ? "INTEGER" : "REAL";
      columns += (columns.empty() ? "" : ", ") + enclosed(field.name, '"') + ' ' +
                 (holds_digits(field) ? number_type : field.import_type);
      parameters += parameters.empty() ? "?" : ", ?";
    }
    const std::string name = enclosed(heading.name, '"');
    writing([&] {
      database_.run("SAVEPOINT one; CREATE TABLE " + name + '(' + columns + ')');
      insert_.emplace(database_, "INSERT INTO " + name + " VALUES (" + parameters + ')');
    });
  }

  void add(std::span<const Cell> row, uint64_t number) override {
    cells_.assign(row.begin(), row.end());
    for (size_t column = 0; column < cells_.size(); ++column) {
      const Field& field = heading_->fields[column];
      Cell& cell = cells_[column];
      const auto digits = cell.type == Cell::Type::text && holds_digits(field)
                              ? Digits::in(cell.bytes)
                              : std::nullopt;
      if (const auto whole =
              digits && field.kind == Kind::integer ? digits->integer() : std::nullopt) {
        cell = {Cell::Type::integer, *whole};
      } else if (digits) {
        if (!digits->survives_as_real()) {
          rounded_.add(field, number, cell);
        }
        cell = {Cell::Type::real, 0, digits->real()};
      }
    }
    writing([&] { insert_.value().run_with(cells_); });
  }

  bool end(Notes& notes) override {
    writing([&] { database_.run("RELEASE one"); });
    if (rounded_.count > 0) {
      notes.warn(heading_->name, "SQLite's REAL rounds " + rounded_.words(),
                 "-o numbers=text keeps every digit");
    }
    return true;
  }

  void abandon() override {
    writing([&] { database_.run("ROLLBACK TO one; RELEASE one"); });
  }
  void finish() override {
    writing([&] { database_.run("COMMIT"); });
  }

 private:
  bool holds_digits(const Field& field) const {
    return converts_digits_ && field.is_numeric() && field.import_type == "TEXT";
  }

  template <class Step>
  static void writing(Step step) {
    try {
      step();
    } catch (const SourceError& error) {
      throw std::runtime_error(std::string("cannot write: ") + error.what());
    }
  }

  bool converts_digits_;
  Database database_;
  std::optional<Query> insert_;
  const Heading* heading_ = nullptr;
  std::vector<Cell> cells_;
  Tally rounded_;
};

}  // namespace

std::unique_ptr<Sink> sqlite_sink(const std::filesystem::path& path, bool converts_digits) {
  return std::make_unique<SqliteSink>(path, converts_digits);
}

}  // namespace frontend
