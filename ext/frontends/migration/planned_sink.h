#pragma once

#include "decoders/base/md5.h"
#include "ext/frontends/migration/statements.h"
#include "ext/frontends/rows/sink.h"

namespace frontend {

// Sums a table's values as they are written, for PlannedTable::check.
class TableCheck {
 public:
  TableCheck(PlannedTable& table, const Dialect& dialect)
      : table_(table), dialect_(dialect), sums_(table.columns.size()) {}

  // For a server, which holds each value in its column's type.
  void add_typed(std::span<const Cell> row);
  // For SQLite, which holds the cells as they are.
  void add_stored(std::span<const Cell> row);
  // `qualified_name` is the table's, in SQL.
  void end(const std::string& qualified_name);

 private:
  PlannedTable& table_;
  const Dialect& dialect_;
  std::vector<legacy::DigestSum> sums_;
  uint64_t rows_ = 0;
  std::string scratch_;
};

// Writes the tables of a plan. The plan has seen every value, so a table that fails now has changed
// meanwhile, and that ends all.
class PlannedSink : public Sink {
 public:
  void begin(const Heading& heading) final;
  void end(Notes& notes) final;
  void abandon() final { fail_as_changed(); }

 protected:
  PlannedSink(Plan& plan, const Dialect& dialect)
      : plan_(plan), dialect_(dialect), sql_(dialect, plan) {}

  virtual void begin_table() = 0;
  virtual void end_table(Notes& notes) = 0;

  const PlannedTable& table() const { return plan_.tables[begun_ - 1]; }
  [[noreturn]] void fail_as_changed() const;

  Plan& plan_;
  const Dialect& dialect_;
  Statements sql_;
  std::optional<TableCheck> check_;  // if one is wanted

 private:
  size_t begun_ = 0;
};

}  // namespace frontend
